package io.altpath.daemon.output.kernel;

import com.google.common.collect.Sets;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.net.AddressFamily;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The routes in our tables, in one address family of the kernel. For one thread. */
final class FamilyRoutes {
  static final String TAKEN = "another program has a route for it in this table";

  private final KernelSettings settings;
  private final AddressFamily family;
  private final IpCommands ip;
  private final Set<Long> tables = new TreeSet<>();

  /** The routes that bear our protocol number. One that we would not have written is empty. */
  private final Map<RouteKey, Optional<KernelRoute>> own = new HashMap<>();

  /** The least metric of other programs' routes, by the key of the prefix's primary. */
  private final Map<RouteKey, Long> foreign = new HashMap<>();

  private final Map<KernelRoute, String> refusals = new HashMap<>();

  /** By table, what each line of its last listing meant. Parsing is most of an audit's cost. */
  private final Map<Long, Map<String, ListedRoute>> parsed = new HashMap<>();

  private boolean searched;

  FamilyRoutes(ForwardingSettings forwarding, AddressFamily family, IpCommands ip) {
    this.settings = forwarding.kernel();
    this.family = family;
    this.ip = ip;
    tables.add(settings.table());
    forwarding.policies().forEach(policy -> tables.addAll(settings.tables(policy)));
  }

  void audit() throws IOException {
    if (!searched) {
      // An earlier run may have had other code points, and so other tables.
      list(
          "all protocol " + settings.protocol(),
          ListedRoute.MAIN_TABLE,
          route -> tables.add(route.key().table()));
      tables.removeIf(table -> !settings.ownsTable(table));
      searched = true;
    }
    refusals.clear();
    own.clear();
    foreign.clear();
    for (long table : tables) {
      list(Long.toString(table), table, this::note);
    }
  }

  boolean isTaken(RouteKey key) {
    return foreign.getOrDefault(RouteKey.primary(key.table(), key.prefix()), Long.MAX_VALUE)
        <= key.metric();
  }

  /** Returns the tables that hold routes of other programs. */
  Set<Long> sharedTables() {
    return foreign.keySet().stream().map(RouteKey::table).collect(Collectors.toSet());
  }

  @Nullable String refusal(KernelRoute route) {
    return isTaken(route.key()) ? TAKEN : refusals.get(route);
  }

  /** Writes those routes of this family that the kernel lacks, and returns whether it took all. */
  boolean write(Collection<KernelRoute> routes) throws IOException {
    List<KernelRoute> changed = new ArrayList<>();
    List<String> commands = new ArrayList<>();
    for (KernelRoute route : routes) {
      RouteKey key = route.key();
      if (key.prefix().family() == family
          && !Optional.of(route).equals(own.get(key))
          && !isTaken(key)) {
        changed.add(route);
        // "replace" would overwrite a route that another program has just added, where "add" fails.
        commands.add(
            (own.containsKey(key) ? "route replace " : "route add ")
                + route
                + settings.scope(key.table()));
      }
    }
    Map<Integer, String> failures = ip.run(commands);
    for (int i = 0; i < changed.size(); i++) {
      String failure = failures.get(i);
      if (failure == null) {
        own.put(changed.get(i).key(), Optional.of(changed.get(i)));
      } else {
        refusals.put(changed.get(i), failure.equals("File exists") ? TAKEN : failure);
      }
    }
    return failures.isEmpty();
  }

  /**
   * Removes standbys and short prefixes first, so that no removal uncovers a route that is to go.
   */
  void removeAllBut(Set<RouteKey> wanted) throws IOException {
    List<RouteKey> unwanted = new ArrayList<>(Sets.difference(own.keySet(), wanted));
    unwanted.sort(
        Comparator.comparingLong(RouteKey::metric)
            .reversed()
            .thenComparing(key -> key.prefix().length()));
    ip.run(unwanted.stream().map(this::deletion).toList());
    unwanted.forEach(own::remove);
  }

  /** Without a next hop, IPv6 would delete those that another program has appended too. */
  private String deletion(RouteKey key) {
    Optional<InetAddress> via =
        own.getOrDefault(key, Optional.empty())
            .map(KernelRoute::via)
            .filter(address -> family == AddressFamily.IPV6);
    return "route delete "
        + key
        + via.map(address -> " via " + InetAddresses.toAddrString(address)).orElse("")
        + settings.scope(key.table());
  }

  private void note(ListedRoute route) {
    RouteKey key = route.key();
    boolean isOwn = route.protocol() == settings.protocol();
    if (isOwn) {
      own.put(key, Optional.ofNullable(route.toKernelRoute()));
    }
    // IPv6 joins an appended route to ours as one more next hop, and lists only our protocol.
    if (!isOwn || (family == AddressFamily.IPV6 && route.gateways().size() > 1)) {
      foreign.merge(RouteKey.primary(key.table(), key.prefix()), key.metric(), Math::min);
    }
  }

  private void list(String selector, long table, Consumer<ListedRoute> routes) throws IOException {
    Map<String, ListedRoute> before = parsed.getOrDefault(table, Map.of());
    Map<String, ListedRoute> now = new HashMap<>();
    parsed.put(table, now);
    ip.list(
        "route show table " + selector,
        line -> {
          ListedRoute route =
              before.containsKey(line) ? before.get(line) : ListedRoute.parse(line, table);
          if (route != null && route.prefix().family() == family) {
            now.put(line, route);
            routes.accept(route);
          }
        });
  }
}
