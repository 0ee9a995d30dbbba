package io.altpath.daemon.output.kernel;

import com.google.common.base.Splitter;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A copy of how the router forwards without us: the routes of {@code main} that concern the
 * policies, and the interfaces that filter strictly by reverse path. For one thread.
 */
final class MainTable {
  /** A change of a prefix's preferred route. It had one before. */
  record Change(ListedRoute before, @Nullable ListedRoute after) {}

  /** The policies' prefixes. */
  private final NavigableSet<Prefix> steered = new TreeSet<>();

  /** Each prefix's routes, the preferred one first. */
  private NavigableMap<Prefix, List<ListedRoute>> routes = new TreeMap<>();

  /** By interface, and for "all": off, strict or loose. */
  private final Map<String, String> reversePathFilters = new HashMap<>();

  MainTable(List<Policy> policies) {
    policies.forEach(policy -> steered.addAll(policy.prefixes()));
  }

  /** Reads the kernel, and returns the changes that no notification has told of. */
  List<Change> read(IpCommands ipv4, IpCommands ipv6) throws IOException {
    NavigableMap<Prefix, List<ListedRoute>> listed = new TreeMap<>();
    for (IpCommands ip : List.of(ipv4, ipv6)) {
      ip.list(
          "route show table main",
          line -> {
            ListedRoute route = ListedRoute.parse(line, ListedRoute.MAIN_TABLE);
            if (route != null && concerns(route)) {
              add(route, listed);
            }
          });
    }
    NavigableMap<Prefix, List<ListedRoute>> old = routes;
    routes = listed;
    List<Change> changes = new ArrayList<>();
    old.values().forEach(each -> addChange(each.get(0), changes));
    reversePathFilters.clear();
    ipv4.list("netconf show", this::noteFilter);
    return changes;
  }

  /** Whether a route of {@code main} belongs in the copy. A full BGP table mostly does not. */
  boolean concerns(ListedRoute route) {
    Prefix prefix = route.prefix();
    Prefix next = steered.ceiling(prefix);
    return route.isFromIgp()
        || route.isConnected()
        || (next != null && prefix.contains(next))
        || prefix.longestMatch(steered) != null;
  }

  /** Applies a notification, and adds to the changes. */
  void update(ListedRoute route, boolean deleted, List<Change> changes) {
    ListedRoute before = preferred(route.prefix());
    routes.computeIfPresent(
        route.prefix(),
        (prefix, same) -> {
          same.removeIf(each -> each.key().equals(route.key()));
          return same.isEmpty() ? null : same;
        });
    if (!deleted) {
      add(route, routes);
    }
    if (before != null) {
      addChange(before, changes);
    }
  }

  /** Returns the route that the prefix's packets take, but for more specific ones. */
  @Nullable ListedRoute longestMatch(Prefix prefix) {
    Prefix match = prefix.longestMatch(routes.navigableKeySet());
    return match == null ? null : preferred(match);
  }

  /** Returns the preferred routes of the more specific prefixes, each before those within it. */
  List<ListedRoute> within(Prefix prefix) {
    List<ListedRoute> within = new ArrayList<>();
    for (List<ListedRoute> same : routes.tailMap(prefix, false).values()) {
      if (!prefix.contains(same.get(0).prefix())) {
        break;
      }
      within.add(same.get(0));
    }
    return within;
  }

  /** Returns the routes to the IPv6 subnets that are on just one interface. */
  List<ListedRoute> ipv6Subnets() {
    return routes.values().stream()
        .filter(
            same ->
                same.get(0).isConnected() && same.get(0).prefix().family() == AddressFamily.IPV6)
        .filter(same -> same.stream().filter(ListedRoute::isConnected).count() == 1)
        .map(same -> same.get(0))
        .filter(route -> IpAddresses.namesOneInterface(route.prefix().address()))
        .toList();
  }

  /** The kernel applies the higher of the two settings, and loose is the highest. */
  boolean filtersStrictly(String device) {
    String all = reversePathFilters.get("all");
    String own = reversePathFilters.get(device);
    return ("strict".equals(all) || "strict".equals(own))
        && !"loose".equals(all)
        && !"loose".equals(own);
  }

  /** Whether the reverse lookup for a packet from this interface carries the packet's mark. */
  static boolean filtersByMark(String device) {
    return Stream.of("all", device).anyMatch(MainTable::hasSourceValidMark);
  }

  private static boolean hasSourceValidMark(String device) {
    try {
      return !Files.readString(Path.of("/proc/sys/net/ipv4/conf", device, "src_valid_mark"))
          .strip()
          .equals("0");
    } catch (IOException gone) {
      return false;
    }
  }

  private @Nullable ListedRoute preferred(Prefix prefix) {
    List<ListedRoute> same = routes.get(prefix);
    return same == null ? null : same.get(0);
  }

  private void addChange(ListedRoute before, List<Change> changes) {
    ListedRoute after = preferred(before.prefix());
    if (after == null || !Set.copyOf(after.gateways()).equals(Set.copyOf(before.gateways()))) {
      changes.add(new Change(before, after));
    }
  }

  private static void add(ListedRoute route, Map<Prefix, List<ListedRoute>> routes) {
    List<ListedRoute> same = routes.computeIfAbsent(route.prefix(), prefix -> new ArrayList<>(1));
    same.add(route);
    same.sort(Comparator.comparingLong(each -> each.key().metric()));
  }

  /** Takes a line such as "inet eth0 forwarding on rp_filter strict". */
  private void noteFilter(String line) {
    List<String> words = Splitter.on(' ').splitToList(line);
    int keyword = words.lastIndexOf("rp_filter");
    if (keyword > 1 && keyword + 1 < words.size()) {
      reversePathFilters.put(words.get(1), words.get(keyword + 1));
    }
  }
}
