package io.altpath.planning.heuristics;

import io.altpath.graph.Network;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.agrona.collections.IntArrayList;

/**
 * The cheapest path within a hop bound, by Bellman-Ford one hop count at a time. Prices are real
 * numbers that change with every search, so this cannot be a {@link
 * io.altpath.search.core.Frontier}, whose costs are compiled into its graph.
 */
final class LeastPricePathSearch {
  private static final int ROOT = -1;

  private final Network network;
  private final SearchGraph graph;
  private final boolean[] excludedLinks;
  private final double[] leastCosts;
  private final int[] latestLabels;

  // A label is a path: its last arc, the label that it extends, and its cost.
  private final IntArrayList arcs = new IntArrayList();
  private final IntArrayList parents = new IntArrayList();
  private double[] costs = new double[64];

  LeastPricePathSearch(Network network) {
    this.network = network;
    graph = ShortestPlan.usableGraph(network);
    excludedLinks = new boolean[network.links().size()];
    leastCosts = new double[network.nodes().size()];
    latestLabels = new int[leastCosts.length];
  }

  /**
   * Returns the cheapest path that shares no link with {@code avoided}, or an empty one.
   *
   * @param price of each arc; above 0, which keeps the path loopless
   */
  int[] find(Demand demand, int maxHops, int[] avoided, IntToDoubleFunction price) {
    Arrays.fill(leastCosts, Double.POSITIVE_INFINITY);
    Arrays.fill(latestLabels, ROOT);
    arcs.clear();
    parents.clear();
    setExcluded(avoided, true);
    leastCosts[demand.source()] = 0;
    extend(demand, ROOT, 0, price);
    int from = 0;
    for (int hops = 1; hops < maxHops && from < arcs.size(); hops++) {
      int to = arcs.size();
      for (int label = from; label < to; label++) {
        extend(demand, label, to, price);
      }
      from = to;
    }
    setExcluded(avoided, false);
    return trace(latestLabels[demand.destination()]);
  }

  /** Labels from {@code layer} on are of the hop count being made, and may be overwritten. */
  private void extend(Demand demand, int label, int layer, IntToDoubleFunction price) {
    int node = label == ROOT ? demand.source() : network.head(arcs.getInt(label));
    double costSoFar = label == ROOT ? 0 : costs[label];
    if (costSoFar >= leastCosts[demand.destination()] || !graph.passes(node, demand.source())) {
      return;
    }
    Adjacency out = graph.out();
    for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
      int arc = out.arc(edge);
      int next = out.neighbour(edge);
      if (costSoFar >= leastCosts[next] || excludedLinks[Network.linkOf(arc)]) {
        continue;
      }
      double cost = costSoFar + price.applyAsDouble(arc);
      if (cost < leastCosts[next]) {
        if (latestLabels[next] < layer) {
          latestLabels[next] = newLabel();
        }
        arcs.setInt(latestLabels[next], arc);
        parents.setInt(latestLabels[next], label);
        costs[latestLabels[next]] = cost;
        leastCosts[next] = cost;
      }
    }
  }

  private int newLabel() {
    if (arcs.size() == costs.length) {
      costs = Arrays.copyOf(costs, 2 * costs.length);
    }
    arcs.addInt(0);
    parents.addInt(ROOT);
    return arcs.size() - 1;
  }

  private int[] trace(int last) {
    int hops = 0;
    for (int label = last; label != ROOT; label = parents.getInt(label)) {
      hops++;
    }
    int[] path = hops == 0 ? Plan.NO_PATH : new int[hops];
    for (int label = last; label != ROOT; label = parents.getInt(label)) {
      path[--hops] = arcs.getInt(label);
    }
    return path;
  }

  private void setExcluded(int[] path, boolean excluded) {
    for (int arc : path) {
      excludedLinks[Network.linkOf(arc)] = excluded;
    }
  }
}
