package io.altpath.daemon.output.kernel;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A route for the kernel. Its only text is a local interface's name, so nothing from the network
 * can reach a command.
 *
 * @param via the next hop, or null for an exception to steering
 * @param device the interface of an exception that copies a connected route. Without it, an
 *     exception is a throw route, which passes packets on to later rules and so to {@code main}.
 */
record KernelRoute(
    RouteKey key,
    @Nullable InetAddress via,
    List<Integer> labels,
    List<Inet6Address> sids,
    String device) {
  KernelRoute(RouteKey key, InetAddress via, List<Integer> labels, List<Inet6Address> sids) {
    this(key, via, labels, sids, "");
  }

  static KernelRoute throwing(long table, Prefix prefix) {
    return exception(RouteKey.primary(table, prefix), "");
  }

  static KernelRoute exception(RouteKey key, String device) {
    return new KernelRoute(key, null, List.of(), List.of(), device);
  }

  boolean isException() {
    return via == null;
  }

  /** Returns the route as {@code ip route} takes it, but for its table. */
  @Override
  public String toString() {
    return via == null
        ? (device.isEmpty() ? "throw " + key : key + " dev " + device)
        : key
            + encapsulation(labels, sids)
            + " via "
            + AddressFamily.of(via).keyword
            + " "
            + InetAddresses.toAddrString(via);
  }

  static String encapsulation(List<Integer> labels, List<Inet6Address> sids) {
    if (!sids.isEmpty()) {
      return " encap seg6 mode encap segs "
          + sids.stream().map(InetAddresses::toAddrString).collect(Collectors.joining(","));
    }
    return labels.isEmpty()
        ? ""
        : " encap mpls " + labels.stream().map(String::valueOf).collect(Collectors.joining("/"));
  }
}
