package io.altpath.planning.heuristics;

import io.altpath.graph.Network;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.Service;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The least-price path within a service's bounds, by Bellman-Ford one hop count at a time. Under a
 * delay bound a node keeps every label that no other dominates in price and delay, which makes the
 * search exact. Prices are real numbers of 0 or more that change with every search, so this cannot
 * be a {@link io.altpath.search.core.Frontier}, whose costs are compiled into its graph. An
 * infinite price excludes an arc. For one thread.
 */
final class LeastPricePathSearch {
  private static final int NONE = -1;

  private final Network network;
  private final SearchGraph graph;
  private final boolean[] excludedLinks;

  // By node.
  private final double[] leastPrices;
  private final int[] cheapestLabels;
  private final int[] latestLabels;

  // By label. A label is a path: its last arc, the label that it extends, and its totals.
  private int[] arcs = new int[64];
  private int[] parents = new int[64];
  private int[] earlierAtNode = new int[64];
  private double[] prices = new double[64];
  private long[] delaysNs = new long[64];
  private int labels;

  // The search in progress.
  private int source;
  private int destination;
  private int layerStart;

  LeastPricePathSearch(Network network) {
    this.network = network;
    graph = ShortestPlan.usableGraph(network);
    excludedLinks = new boolean[network.links().size()];
    leastPrices = new double[network.nodes().size()];
    cheapestLabels = new int[leastPrices.length];
    latestLabels = new int[leastPrices.length];
  }

  /** Returns the cheapest path that shares no link with {@code avoided}, or an empty one. */
  int[] find(Demand demand, Service service, int[] avoided, IntToDoubleFunction price) {
    setExcluded(avoided, true);
    search(demand.source(), demand.destination(), service, price);
    setExcluded(avoided, false);
    return pathTo(demand.destination());
  }

  /** Finds the cheapest paths to all nodes, for {@link #pathTo} and {@link #priceTo}. */
  void searchFrom(int node, Service service, IntToDoubleFunction price) {
    search(node, NONE, service, price);
  }

  /** Returns infinity for a node that was not reached. */
  double priceTo(int node) {
    return leastPrices[node];
  }

  int[] pathTo(int node) {
    int hops = 0;
    for (int label = cheapestLabels[node]; label != NONE; label = parents[label]) {
      hops++;
    }
    int[] path = hops == 0 ? Plan.NO_PATH : new int[hops];
    for (int label = cheapestLabels[node]; label != NONE; label = parents[label]) {
      path[--hops] = arcs[label];
    }
    return path;
  }

  private void search(int from, int to, Service service, IntToDoubleFunction price) {
    source = from;
    destination = to;
    Arrays.fill(leastPrices, Double.POSITIVE_INFINITY);
    Arrays.fill(cheapestLabels, NONE);
    Arrays.fill(latestLabels, NONE);
    labels = 0;
    layerStart = 0;
    extend(NONE, service, price);
    for (int hops = 1; hops < service.maxHops() && layerStart < labels; hops++) {
      int previousStart = layerStart;
      layerStart = labels;
      for (int label = previousStart; label < layerStart; label++) {
        extend(label, service, price);
      }
    }
  }

  private void extend(int label, Service service, IntToDoubleFunction price) {
    int node = label == NONE ? source : network.head(arcs[label]);
    double priceSoFar = label == NONE ? 0 : prices[label];
    long delaySoFarNs = label == NONE ? 0 : delaysNs[label];
    if ((destination != NONE && priceSoFar >= leastPrices[destination])
        || !graph.passes(node, source)) {
      return;
    }
    boolean boundsDelay = service.boundsDelay();
    Adjacency out = graph.out();
    for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
      int arc = out.arc(edge);
      int next = out.neighbour(edge);
      long delayNs = boundsDelay ? delaySoFarNs + Service.delayNs(network, arc) : 0;
      if (isDominated(next, priceSoFar, delayNs)
          || next == source
          || delayNs > service.maxDelayNs()
          || excludedLinks[Network.linkOf(arc)]) {
        continue;
      }
      double total = priceSoFar + price.applyAsDouble(arc);
      if (total < Double.POSITIVE_INFINITY && !isDominated(next, total, delayNs)) {
        addLabel(next, arc, label, total, delayNs);
      }
    }
  }

  /** An equal label counts too, which keeps paths loopless where prices are 0. */
  private boolean isDominated(int node, double price, long delayNs) {
    if (price < leastPrices[node]) {
      return false;
    }
    for (int label = latestLabels[node]; label != NONE; label = earlierAtNode[label]) {
      if (prices[label] <= price && delaysNs[label] <= delayNs) {
        return true;
      }
    }
    return false;
  }

  private void addLabel(int node, int arc, int parent, double price, long delayNs) {
    int label = latestLabels[node];
    // Nothing extends a label of the present hop count yet, so a dominated one can be overwritten.
    if (label < layerStart || prices[label] < price || delaysNs[label] < delayNs) {
      label = newLabel();
      earlierAtNode[label] = latestLabels[node];
      latestLabels[node] = label;
    }
    arcs[label] = arc;
    parents[label] = parent;
    prices[label] = price;
    delaysNs[label] = delayNs;
    if (price < leastPrices[node]) {
      leastPrices[node] = price;
      cheapestLabels[node] = label;
    }
  }

  private int newLabel() {
    if (labels == arcs.length) {
      arcs = Arrays.copyOf(arcs, 2 * labels);
      parents = Arrays.copyOf(parents, 2 * labels);
      earlierAtNode = Arrays.copyOf(earlierAtNode, 2 * labels);
      prices = Arrays.copyOf(prices, 2 * labels);
      delaysNs = Arrays.copyOf(delaysNs, 2 * labels);
    }
    return labels++;
  }

  private void setExcluded(int[] path, boolean excluded) {
    for (int arc : path) {
      excludedLinks[Network.linkOf(arc)] = excluded;
    }
  }
}
