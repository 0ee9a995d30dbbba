package io.altpath.daemon.feed.carrier;

import com.google.common.collect.Sets;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.commands.CarrierChange;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.graph.Network;
import java.io.IOException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Matches the local router's links to its interfaces by their addresses, and tells the conductor
 * which of them lack carrier. One thread calls {@link #work}.
 */
final class CarrierMonitor {
  /** An interface that is deleted while they are read spoils the reading. */
  private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(20);

  private final Conductor conductor;
  private final Supplier<String> router;
  private final LocalInterfaces interfaces;

  /** Kept after an interface or a link goes, since each takes its addresses with it. */
  private final Map<String, List<InetAddress>> watched = new HashMap<>();

  private volatile Set<String> lost = Set.of();
  private volatile int watchedCount;

  /** Watches the links of the node that {@code router} names at the time. */
  CarrierMonitor(Conductor conductor, Supplier<String> router, LocalInterfaces interfaces) {
    this.conductor = conductor;
    this.router = router;
    this.interfaces = interfaces;
  }

  /** Reads the interfaces once, and returns the ns until it wants to again. */
  long work() {
    Map<InetAddress, Boolean> running;
    try {
      running = interfaces.read();
    } catch (IOException e) {
      return RETRY_NS;
    }
    LinkState state = conductor.state();
    matchLinks(state, running.keySet());
    Set<String> withoutCarrier = new TreeSet<>();
    watched.forEach(
        (link, addresses) -> {
          if (addresses.stream().noneMatch(address -> running.getOrDefault(address, false))) {
            withoutCarrier.add(link);
          }
        });
    watched
        .keySet()
        .removeIf(
            id -> !withoutCarrier.contains(id) && state.network().linkIndex(id) == Network.ABSENT);
    watchedCount = watched.size();
    publish(withoutCarrier);
    return AgentThread.UNTIL_WOKEN;
  }

  /** Returns this router's addresses on the links that are watched. */
  List<InetAddress> watchedAddresses() {
    return watched.values().stream().flatMap(List::stream).toList();
  }

  /** Stops holding any link down. Only once {@link #work} is no longer called. */
  void release() {
    conductor.submit(new CarrierChange(Set.of())).join();
  }

  String summary() {
    Set<String> withoutCarrier = lost;
    return "local links watched: "
        + watchedCount
        + (withoutCarrier.isEmpty() ? "" : "; no carrier on " + String.join(", ", withoutCarrier));
  }

  private void matchLinks(LinkState state, Set<InetAddress> local) {
    Network network = state.network();
    Segments segments = state.segments();
    int node = network.nodeIndex(router.get());
    Set<String> own = new HashSet<>();
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      if (network.tail(arc) == node) {
        String id = network.link(Network.linkOf(arc)).id();
        List<InetAddress> addresses =
            segments.addresses(arc).stream().map(IpAddresses::parse).toList();
        if (addresses.stream().anyMatch(local::contains)) {
          watched.put(id, addresses);
        }
        if (addresses.equals(watched.get(id))) {
          own.add(id);
        }
      }
    }
    watched.keySet().removeIf(id -> !own.contains(id) && network.linkIndex(id) != Network.ABSENT);
  }

  private void publish(Set<String> withoutCarrier) {
    Set<String> before = lost;
    if (!withoutCarrier.equals(before)) {
      conductor.submit(new CarrierChange(withoutCarrier)).join();
      lost = withoutCarrier;
      Sets.difference(withoutCarrier, before)
          .forEach(id -> Log.warn("link " + id + " lost carrier"));
      Sets.difference(before, withoutCarrier)
          .forEach(id -> Log.info("link " + id + " has carrier"));
    }
  }
}
