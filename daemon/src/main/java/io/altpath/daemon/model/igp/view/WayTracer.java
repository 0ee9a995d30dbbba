package io.altpath.daemon.model.igp.view;

import io.altpath.daemon.model.igp.view.AreaGraph.Edge;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows the packets of one region from a router, over all equal-cost next hops.
 *
 * <p>Inside an area, a router's shortest paths are also those of the routers along them. So a route
 * is selected anew only where a router may know better: at a border, or where the prefix is
 * advertised. One Dijkstra run from the start then serves nearly every prefix.
 */
final class WayTracer {
  /**
   * A router that packets enter.
   *
   * @param route its own, or that of the earlier router whose paths it continues
   * @param cost what is left of that route's
   */
  record Visit(int router, SelectedRoute route, long cost, List<Edge> next) {}

  private final RoutingDomain domain;
  private final PrefixTable.Region region;
  private final Map<Integer, Visit> visits = new LinkedHashMap<>();
  private final Deque<Integer> selecting = new ArrayDeque<>();
  private final List<Hop> hops = new ArrayList<>();
  private @Nullable String failure;

  WayTracer(RoutingDomain domain, PrefixTable.Region region, int start) {
    this.domain = domain;
    this.region = region;
    selecting.add(start);
    while (!selecting.isEmpty()) {
      int router = selecting.pop();
      if (!visits.containsKey(router)) {
        selectAt(router);
      }
    }
    if (failure == null) {
      sortHops(start);
    }
  }

  Collection<Visit> visits() {
    return visits.values();
  }

  /** Each comes after all that lead to it. */
  List<Hop> hops() {
    return hops;
  }

  /** Why not all packets are known to arrive, or null. */
  @Nullable String failure() {
    return failure;
  }

  private void selectAt(int router) {
    RouteSelector selector = new RouteSelector(domain, router);
    SelectedRoute route = selector.select(region.longest());
    if (route == null) {
      failure = domain.names().get(router) + " has no route to " + region.prefix();
    } else if (route.exits().isEmpty() || route.doubt() != null) {
      visits.put(router, new Visit(router, route, 0, List.of()));
      failure = route.doubt() == null ? failure : route.doubt();
    } else {
      follow(router, route, selector.isPreferredThroughout(route, region.longest()));
    }
  }

  private void follow(int start, SelectedRoute route, boolean preferredThroughout) {
    Map<Integer, List<Edge>> edges = route.edgesFrom(start);
    boolean oneHop =
        route.count(SelectedRoute.Reason.FORWARDING_ADDRESS) > 0
            || (!preferredThroughout && domain.spansAreas(start));
    Deque<Visit> open = new ArrayDeque<>();
    open.add(new Visit(start, route, route.cost(), Objects.requireNonNull(edges.get(start))));
    while (!open.isEmpty()) {
      Visit visit = open.pop();
      if (visits.putIfAbsent(visit.router, visit) != null) {
        continue;
      }
      for (Edge edge : visit.next) {
        failure = edge.doubt() == null ? failure : edge.doubt();
        int head = edge.head();
        List<Edge> onward = edges.get(head);
        if (onward == null
            || oneHop
            || route.entry().isAdvertisedBy(head)
            || domain.hiddenAreas().containsKey(head)
            || (!preferredThroughout && (domain.spansAreas(head) || isExit(route, head)))) {
          selecting.push(head);
        } else {
          open.push(new Visit(head, route, visit.cost - edge.metric(), onward));
        }
      }
    }
  }

  private static boolean isExit(SelectedRoute route, int router) {
    return route.exits().stream().anyMatch(exit -> exit.router() == router);
  }

  /** Kahn's topological sort. What it leaves over is a loop of the IGP's own. */
  private void sortHops(int start) {
    Map<Integer, Integer> entering = new HashMap<>();
    for (Visit visit : visits.values()) {
      visit.next.forEach(edge -> entering.merge(edge.head(), 1, Integer::sum));
    }
    Deque<Integer> ready = new ArrayDeque<>();
    if (!entering.containsKey(start)) {
      ready.add(start);
    }
    while (!ready.isEmpty()) {
      for (Edge edge : Objects.requireNonNull(visits.get(ready.pop())).next) {
        hops.add(edge.hop());
        if (entering.merge(edge.head(), -1, Integer::sum) == 0) {
          entering.remove(edge.head());
          ready.add(edge.head());
        }
      }
    }
    if (!entering.isEmpty()) {
      failure = "the IGP's own routes to " + region.prefix() + " may loop";
    }
  }
}
