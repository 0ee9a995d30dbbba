package io.altpath.bench.paths;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.search.nopath.Phrases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Confirms a route ranked by cost and hops with code that the solver does not share: Bellman-Ford
 * tables, and a depth-first search for any path that should have been listed.
 */
final class RouteCheck {
  private static final double TIE = 1e-9;

  private final Network network;
  private final TrafficClass rules;
  private final Route route;
  private final int[] arcs;
  private final List<List<Integer>> leaving = new ArrayList<>();

  /** The least cost from each node to the destination, for each number of hops allowed. */
  private final List<double[]> within;

  private final int fewestHops;
  private final int hopLimit;
  private final double leastCost;

  private RouteCheck(Network network, TrafficClass rules, Route route) {
    this.network = network;
    this.rules = rules;
    this.route = route;
    arcs =
        IntStream.range(0, 2 * network.links().size())
            .filter(a -> rules.admits(network, a))
            .toArray();
    network.nodes().forEach(node -> leaving.add(new ArrayList<>()));
    Arrays.stream(arcs).forEach(arc -> leaving.get(network.tail(arc)).add(arc));
    within = costsWithin(arc -> true);
    fewestHops =
        (int) within.stream().filter(row -> Double.isInfinite(row[route.source()])).count();
    hopLimit = fewestHops + rules.hopSlack();
    leastCost = least(route.source(), hopLimit);
  }

  static void confirm(Network network, TrafficClass rules, Route route) {
    require(!route.truncated(), "a route is truncated");
    RouteCheck check = new RouteCheck(network, rules, route);
    require(route.paths().isEmpty() == Double.isInfinite(check.leastCost), "a route is missing");
    if (!route.paths().isEmpty()) {
      check.confirmOrder();
      check.confirmBackups();
    }
  }

  static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalStateException("wrong answer: " + fault);
    }
  }

  private void confirmOrder() {
    double last = 0;
    for (Path path : route.paths()) {
      double rank = rank(path.cost(rules.cost()), path.hops());
      require(rank >= last - TIE && path.hops() <= hopLimit, path + " is out of place");
      require(Set.copyOf(path.nodeIds()).size() == path.hops() + 1, path + " has a loop");
      last = rank;
    }
    double bar = route.paths().size() < rules.paths() ? Double.MAX_VALUE : last - TIE;
    long listed =
        route.paths().stream()
            .filter(path -> rank(path.cost(rules.cost()), path.hops()) < bar)
            .map(Path::linkIds)
            .distinct()
            .count();
    long exist = countBefore(bar, route.source(), 0, 0, new boolean[leaving.size()]);
    require(listed == exist, "a better path than those to " + route.destination() + " exists");
  }

  private long countBefore(double bar, int node, double cost, int hops, boolean[] visited) {
    if (visited[node]
        || IntStream.rangeClosed(0, hopLimit - hops)
            .noneMatch(more -> rank(cost + least(node, more), hops + more) < bar)) {
      return 0;
    } else if (node == route.destination()) {
      return 1;
    }
    visited[node] = true;
    long count = 0;
    for (int arc : leaving.get(node)) {
      count += countBefore(bar, network.head(arc), cost + cost(arc), hops + 1, visited);
    }
    visited[node] = false;
    return count;
  }

  private void confirmBackups() {
    for (Risk risk : route.paths().get(0).risks()) {
      if (rules.protect().contains(risk.kind())
          && Stream.concat(route.paths().stream(), route.backups().stream())
              .allMatch(path -> path.risks().contains(risk))) {
        List<double[]> without = costsWithin(arc -> !fails(arc, risk));
        double cost = without.get(without.size() - 1)[route.source()];
        require(Double.isInfinite(cost), "no listed path survives " + Phrases.risk(risk, network));
      }
    }
  }

  private boolean fails(int arc, Risk risk) {
    return switch (risk.kind()) {
      case LINK -> Network.linkOf(arc) == risk.index();
      case NODE -> network.head(arc) == risk.index();
      case SRLG -> network.link(Network.linkOf(arc)).srlgs().contains(risk.index());
    };
  }

  /** Returns the region's position, plus a fraction that grows with the distance. */
  private double rank(double cost, int hops) {
    Threshold costs = Objects.requireNonNull(route.thresholds().get(Objective.COST));
    Threshold counts = Objects.requireNonNull(route.thresholds().get(Objective.HOPS));
    if (Double.isInfinite(cost)) {
      return cost;
    } else if (cost > costs.acceptable() + TIE || hops > counts.acceptable()) {
      return 8 + Math.max(cost / leastCost, (double) hops / fewestHops);
    }
    int region = (cost > costs.requested() + TIE ? 4 : 0) + (hops > counts.requested() ? 2 : 0);
    return region + Math.max(side(cost, leastCost, costs), side(hops, fewestHops, counts));
  }

  private static double side(double value, double ideal, Threshold threshold) {
    boolean met = value <= threshold.requested() + TIE;
    double low = met ? ideal : threshold.requested();
    double high = met ? threshold.requested() : threshold.acceptable();
    return high > low + TIE ? (value - low) / (high - low) : 0;
  }

  private double least(int node, int hops) {
    return within.get(Math.min(hops, within.size() - 1))[node];
  }

  private List<double[]> costsWithin(IntPredicate usable) {
    List<double[]> rows = new ArrayList<>();
    double[] row = new double[leaving.size()];
    Arrays.fill(row, Double.POSITIVE_INFINITY);
    row[route.destination()] = 0;
    while (rows.isEmpty() || !Arrays.equals(row, rows.get(rows.size() - 1))) {
      double[] last = row;
      rows.add(last);
      row = last.clone();
      for (int arc : arcs) {
        if (Double.isFinite(last[network.head(arc)]) && usable.test(arc)) {
          int tail = network.tail(arc);
          row[tail] = Math.min(row[tail], last[network.head(arc)] + cost(arc));
        }
      }
    }
    return rows;
  }

  private double cost(int arc) {
    return Costs.units(rules.cost(), Objects.requireNonNull(network.state(arc)))
        / Costs.unitsInOne(rules.cost());
  }
}
