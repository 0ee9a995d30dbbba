package io.altpath.search.core;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;

/** Bidirectional Dijkstra, which finds one best path without visiting most of the graph. */
public final class BidirectionalDijkstra {
  private final SearchGraph graph;
  private final Dijkstra forward;
  private final Dijkstra backward;
  private int source;
  private int target;
  private boolean weighed;
  private int meeting;
  private long bestCost;
  private int bestHops;

  public BidirectionalDijkstra(SearchGraph graph) {
    this.graph = graph;
    forward = new Dijkstra(graph.nodes());
    backward = new Dijkstra(graph.nodes());
  }

  /**
   * Writes the cheapest path, the shorter on a tie, and returns its hops, or 0 if there is none.
   */
  public int cheapest(int from, int to, int[] arcs) {
    search(from, to, true);
    if (meeting == NONE) {
      return 0;
    }
    Network network = graph.network();
    int node = meeting;
    for (int i = forward.hops(meeting) - 1; i >= 0; i--) {
      arcs[i] = forward.arc(node);
      node = network.tail(arcs[i]);
    }
    node = meeting;
    for (int i = forward.hops(meeting); i < bestHops; i++) {
      arcs[i] = backward.arc(node);
      node = network.head(arcs[i]);
    }
    return bestHops;
  }

  /** Returns the fewest hops between two nodes that are connected. */
  public int fewestHops(int from, int to) {
    search(from, to, false);
    return bestHops;
  }

  private void search(int from, int to, boolean byCost) {
    source = from;
    target = to;
    weighed = byCost;
    meeting = NONE;
    bestCost = Long.MAX_VALUE;
    forward.start(from);
    backward.start(to);
    NodeQueue ahead = forward.queue();
    NodeQueue behind = backward.queue();
    while (ahead.size() > 0
        && behind.size() > 0
        && isBetter(ahead.topCost() + behind.topCost(), ahead.topHops() + behind.topHops())) {
      if (ahead.size() <= behind.size()) {
        step(forward, graph.out(), backward, target);
      } else {
        step(backward, graph.in(), forward, source);
      }
    }
  }

  private void step(Dijkstra near, Adjacency arcs, Dijkstra far, int goal) {
    int from = near.settle();
    if (from == NONE) {
      return;
    }
    long costSoFar = near.cost(from);
    int hops = near.hops(from) + 1;
    for (int edge = arcs.start(from), end = arcs.end(from); edge < end; edge++) {
      int node = arcs.neighbour(edge);
      long cost = weighed ? Costs.sum(costSoFar, arcs.cost(edge)) : 0;
      if (graph.passes(node, goal)
          && near.offer(node, arcs.arc(edge), cost, hops)
          && far.reaches(node)
          && isBetter(cost + far.cost(node), hops + far.hops(node))) {
        meeting = node;
        bestCost = cost + far.cost(node);
        bestHops = hops + far.hops(node);
      }
    }
  }

  private boolean isBetter(long cost, int hops) {
    return cost < bestCost || (cost == bestCost && hops < bestHops);
  }
}
