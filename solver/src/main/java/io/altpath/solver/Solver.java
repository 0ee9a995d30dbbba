package io.altpath.solver;

import io.altpath.graph.Network;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.route.Split;
import io.altpath.search.segments.SegmentLists;
import io.altpath.search.splitting.Splitter;
import io.altpath.search.table.RouteFinder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Computes paths. Nodes are given by their indices in the network.
 *
 * <p>A solver is a workspace for one thread. It keeps the last network and class that it was given
 * in compiled form, so further routes and fronts for the same two objects allocate nothing but
 * their answers. It keeps no answers, and the same question always gets the same one.
 */
public final class Solver {
  private final BooleanSupplier cancelled;
  private final SegmentLists lists;
  private @Nullable RouteFinder routeFinder;
  private @Nullable Splitter splitter;

  public Solver() {
    this(() -> false);
  }

  /**
   * Makes a solver that can be stopped.
   *
   * @param cancelled asked often during a search, which throws {@link
   *     java.util.concurrent.CancellationException} on a yes; the solver stays usable
   */
  public Solver(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
    lists = new SegmentLists(cancelled);
  }

  /** Returns the ranked paths between two nodes, with their backups. */
  public Route route(Network network, TrafficClass trafficClass, int source, int destination) {
    requirePair(network, source, destination);
    return routeFinder(network, trafficClass).route(source, destination);
  }

  /** Returns the route to every other node, in the order of their indices. */
  public List<Route> routes(Network network, TrafficClass trafficClass, int source) {
    return routes(network, trafficClass, source, Hysteresis.NONE);
  }

  /** Returns the route to every other node, keeping the paths in use first where they will do. */
  public List<Route> routes(
      Network network, TrafficClass trafficClass, int source, Hysteresis hysteresis) {
    Objects.checkIndex(source, network.nodes().size());
    return routeFinder(network, trafficClass).routes(source, hysteresis);
  }

  /**
   * Returns the routes to some nodes, in their order. They share the work that depends on the
   * source.
   */
  public List<Route> routesTo(
      Network network, TrafficClass trafficClass, int source, List<Integer> destinations) {
    int[] targets = destinations.stream().mapToInt(each -> each).distinct().toArray();
    for (int target : targets) {
      requirePair(network, source, target);
    }
    Objects.checkIndex(source, network.nodes().size());
    Map<Integer, Route> found = new HashMap<>();
    routeFinder(network, trafficClass)
        .routes(source, targets)
        .forEach(route -> found.put(route.destination(), route));
    return destinations.stream().map(found::get).toList();
  }

  /** Returns a path for each non-dominated (cost, hops) point, cheapest first, and no backups. */
  public Route paretoFront(
      Network network, TrafficClass trafficClass, int source, int destination) {
    requirePair(network, source, destination);
    requireNoSegmentLimit(trafficClass);
    return routeFinder(network, trafficClass).front(source, destination);
  }

  /** Returns the front of every other node, in the order of their indices. */
  public List<Route> paretoFronts(Network network, TrafficClass trafficClass, int source) {
    Objects.checkIndex(source, network.nodes().size());
    requireNoSegmentLimit(trafficClass);
    return routeFinder(network, trafficClass).fronts(source);
  }

  /** Returns the ways to split the class's bandwidth over two disjoint paths. */
  public Split split(
      Network network, TrafficClass trafficClass, SplitRules rules, int source, int destination) {
    requirePair(network, source, destination);
    return splitter(network, trafficClass, rules).split(source, destination);
  }

  /** Returns the split for every other node, in the order of their indices. */
  public List<Split> splits(
      Network network, TrafficClass trafficClass, SplitRules rules, int source) {
    Objects.checkIndex(source, network.nodes().size());
    return splitter(network, trafficClass, rules).splits(source);
  }

  /** Returns a path with its shortest segment list, or with none if it lacks the SIDs for one. */
  public Path withSegments(Path path) {
    return lists.encode(path);
  }

  private static void requireNoSegmentLimit(TrafficClass trafficClass) {
    if (trafficClass.limitsSegments()) {
      throw new IllegalArgumentException("max segments does not apply to fronts and splits");
    }
  }

  private RouteFinder routeFinder(Network network, TrafficClass trafficClass) {
    if (routeFinder == null || !routeFinder.adaptTo(network, trafficClass)) {
      routeFinder = new RouteFinder(network, trafficClass, lists, cancelled);
    }
    return routeFinder;
  }

  private Splitter splitter(Network network, TrafficClass trafficClass, SplitRules rules) {
    requireNoSegmentLimit(trafficClass);
    if (splitter == null || !splitter.serves(network, trafficClass, rules)) {
      splitter = new Splitter(network, trafficClass, rules, cancelled);
    }
    return splitter;
  }

  private static void requirePair(Network network, int source, int destination) {
    Objects.checkIndex(source, network.nodes().size());
    Objects.checkIndex(destination, network.nodes().size());
    if (source == destination) {
      throw new IllegalArgumentException(
          "the source and the destination are both " + network.node(source).id());
    }
  }
}
