package io.altpath.solver;

import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.ListBuilder;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.nopath.NoPathExplainer;
import io.altpath.search.protection.Protector;
import io.altpath.search.ranking.CheapestPath;
import io.altpath.search.ranking.Ranker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Puts ranking, protection and explanation together, for one class in one network. */
final class RouteFinder {
  private static final NoPath UNACCEPTABLE =
      new NoPath(
          NoPath.Reason.UNACCEPTABLE,
          "every path is past an acceptable threshold, and the class takes only acceptable paths");
  private static final NoPath NONE_ACCEPTABLE_FOUND =
      new NoPath(
          NoPath.Reason.TRUNCATED, "the label budget ran out before an acceptable path was found");

  private final Network network;
  private final TrafficClass trafficClass;
  private final Budget budget;
  private final Ranker ranker;
  private final @Nullable CheapestPath cheapestPath;
  private final Protector protector;
  private final NoPathExplainer explainer;
  private final List<List<Path>> rankings = new ArrayList<>();
  private final StampedIntSet truncated;
  private final ListBuilder<Route> routes = new ListBuilder<>();

  RouteFinder(Network network, TrafficClass trafficClass, BooleanSupplier cancelled) {
    this.network = network;
    this.trafficClass = trafficClass;
    SearchGraph graph = SearchGraph.of(network, trafficClass);
    budget = new Budget(trafficClass, network, cancelled);
    Frontier scratch = new Frontier(graph, budget);
    ranker = new Ranker(graph, trafficClass, budget, scratch);
    cheapestPath = CheapestPath.suits(trafficClass) ? new CheapestPath(graph, trafficClass) : null;
    protector = new Protector(graph, trafficClass, budget, scratch);
    explainer = new NoPathExplainer(network, trafficClass, budget);
    truncated = new StampedIntSet(graph.nodes());
  }

  boolean serves(Network other, TrafficClass otherClass) {
    return network == other && trafficClass == otherClass;
  }

  Route route(int source, int target) {
    open();
    Path cheapest = cheapestPath == null ? null : cheapestPath.find(source, target);
    List<Path> paths;
    Map<Objective, Threshold> thresholds;
    if (cheapestPath != null && cheapest != null) {
      paths = List.of(cheapest);
      thresholds = cheapestPath.thresholds();
      protector.expose(target, paths);
    } else {
      ranker.startAt(source);
      paths = rank(target, Hysteresis.NONE);
      thresholds = ranker.thresholds();
    }
    protector.protect(source);
    return protectedRoute(source, target, paths, thresholds);
  }

  List<Route> routes(int source, Hysteresis hysteresis) {
    open();
    ranker.startAt(source);
    int[] targets = ranker.targets();
    for (int i = 1; i < targets.length; i++) {
      rankings.add(rank(targets[i], hysteresis));
      if (i == targets.length - 1 || protector.isFull()) {
        protectRankings(source, targets, i + 1 - rankings.size());
      }
    }
    sortByTarget(routes.items());
    return routes.build();
  }

  Route front(int source, int target) {
    open();
    ranker.startAt(source);
    return frontRoute(source, target);
  }

  List<Route> fronts(int source) {
    open();
    ranker.startAt(source);
    for (int target = 0; target < network.nodes().size(); target++) {
      if (target != source) {
        routes.items().add(frontRoute(source, target));
      }
    }
    return routes.build();
  }

  /** Also drops whatever a cancelled request left behind. */
  private void open() {
    budget.openRequest();
    protector.clear();
    truncated.clear();
    rankings.clear();
    routes.items().clear();
  }

  private List<Path> rank(int target, Hysteresis hysteresis) {
    List<Path> paths = ranker.rank(target, hysteresis);
    if (ranker.isTruncated()) {
      truncated.add(target);
    }
    protector.expose(target, paths);
    return paths;
  }

  private void protectRankings(int source, int[] targets, int first) {
    protector.protect(source);
    for (int i = 0; i < rankings.size(); i++) {
      int target = targets[first + i];
      routes.items().add(protectedRoute(source, target, rankings.get(i), ranker.thresholds()));
    }
    rankings.clear();
    protector.clear();
  }

  /** Each route's place is known, so swaps will do, where a library sort would allocate. */
  private static void sortByTarget(List<Route> table) {
    for (int i = 0; i < table.size(); i++) {
      while (place(table.get(i)) != i) {
        Collections.swap(table, i, place(table.get(i)));
      }
    }
  }

  private static int place(Route route) {
    return route.destination() - (route.destination() > route.source() ? 1 : 0);
  }

  private Route protectedRoute(
      int source, int target, List<Path> paths, Map<Objective, Threshold> thresholds) {
    return new Route(
        source,
        target,
        paths,
        protector.backups(target),
        protector.unprotected(target),
        thresholds,
        truncated.has(target) || protector.isTruncated(target),
        paths.isEmpty() ? whyNone(source, target) : null);
  }

  private Route frontRoute(int source, int target) {
    List<Path> paths = ranker.front(target);
    NoPath noPath = paths.isEmpty() ? whyNone(source, target) : null;
    return new Route(
        source,
        target,
        paths,
        List.of(),
        List.of(),
        ranker.thresholds(),
        ranker.isTruncated(),
        noPath);
  }

  private NoPath whyNone(int source, int target) {
    if (!ranker.reaches(target)) {
      return explainer.explain(source, target);
    }
    return truncated.has(target) ? NONE_ACCEPTABLE_FOUND : UNACCEPTABLE;
  }
}
