package io.altpath.daemon.output.kernel;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Any program's route, as {@code ip -oneline -Numeric} lists it. The numbers are rtnetlink's.
 *
 * @param gateways of all its next hops, as are the devices
 */
record ListedRoute(
    RouteKey key,
    int type,
    int protocol,
    List<InetAddress> gateways,
    List<String> devices,
    List<Integer> labels,
    List<Inet6Address> sids) {
  static final long MAIN_TABLE = 254;

  private static final int UNICAST = 1;
  private static final int THROW = 9;
  private static final int KERNEL_PROTOCOL = 2;
  private static final int BOOT_PROTOCOL = 3;

  /** BIRD, IS-IS and OSPF. */
  private static final Set<Integer> IGP_PROTOCOLS = Set.of(12, 187, 188);

  private static final Splitter WORDS = Splitter.on(CharMatcher.anyOf(" \t\\")).omitEmptyStrings();

  /**
   * Parses a line, or returns null if it is no IP route.
   *
   * @param table the table that is meant if the line names none
   */
  static @Nullable ListedRoute parse(String line, long table) {
    try {
      return parse(WORDS.splitToList(line), table);
    } catch (BadInputException | NumberFormatException | IndexOutOfBoundsException otherFamily) {
      return null;
    }
  }

  private static ListedRoute parse(List<String> words, long listedTable) {
    boolean typed = CharMatcher.inRange('0', '9').matchesAllOf(words.get(0));
    String destination = words.get(typed ? 1 : 0);
    long table = listedTable;
    long metric = 0;
    int protocol = BOOT_PROTOCOL;
    AddressFamily family = AddressFamily.IPV4;
    List<InetAddress> gateways = new ArrayList<>();
    List<String> devices = new ArrayList<>();
    List<Integer> labels = List.of();
    List<Inet6Address> sids = List.of();
    for (int i = typed ? 2 : 1; i < words.size() - 1; i++) {
      switch (words.get(i)) {
        // A local SID's action may name a table too.
        case "table" ->
            table =
                words.indexOf("action") == i - 2 && i > 1 ? table : Long.parseLong(words.get(++i));
        case "metric" -> metric = Long.parseLong(words.get(++i));
        case "proto" -> protocol = Integer.parseInt(words.get(++i));
        case "dev" -> devices.add(words.get(++i));
        case "via" ->
            gateways.add(IpAddresses.parse(words.get(words.get(++i).startsWith("inet") ? ++i : i)));
        case "mpls" ->
            labels = Splitter.on('/').splitToStream(words.get(++i)).map(Integer::valueOf).toList();
        case "[" ->
            sids =
                words.subList(i + 1, words.size()).stream()
                    .takeWhile(IpAddresses::isAddress)
                    .map(IpAddresses::parseSid)
                    .toList();
        case "pref" -> family = AddressFamily.IPV6;
        default -> {}
      }
    }
    Prefix prefix = Prefix.parse(destination.equals("default") ? family.defaultRoute : destination);
    int type = typed ? Integer.parseInt(words.get(0)) : UNICAST;
    return new ListedRoute(
        new RouteKey(table, prefix, metric), type, protocol, gateways, devices, labels, sids);
  }

  Prefix prefix() {
    return key.prefix();
  }

  /** Whether it leads to one of the router's own subnets. */
  boolean isConnected() {
    return protocol == KERNEL_PROTOCOL && type == UNICAST && gateways.isEmpty();
  }

  boolean isFromIgp() {
    return IGP_PROTOCOLS.contains(protocol);
  }

  /** Returns the route by its first next hop, or null if it is of no kind that we install. */
  @Nullable KernelRoute toKernelRoute() {
    if (type == THROW) {
      return KernelRoute.exception(key, "");
    } else if (type == UNICAST && gateways.isEmpty() && devices.size() == 1) {
      return KernelRoute.exception(key, devices.get(0));
    }
    return type == UNICAST && !gateways.isEmpty()
        ? new KernelRoute(key, gateways.get(0), labels, sids)
        : null;
  }
}
