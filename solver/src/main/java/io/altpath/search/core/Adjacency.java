package io.altpath.search.core;

import java.util.function.IntUnaryOperator;

/**
 * The arcs of a graph grouped by one of their ends. An <i>edge</i> is a position in this layout:
 * those of a node run from {@link #start} up to {@link #end}.
 */
public final class Adjacency {
  private final int[] starts;
  private final int[] neighbours;
  private final int[] arcs;
  private final long[] costs;
  private final long[] delays;

  Adjacency(SearchGraph graph, int[] admitted, IntUnaryOperator nearEnd, IntUnaryOperator farEnd) {
    starts = new int[graph.nodes() + 1];
    neighbours = new int[admitted.length];
    arcs = new int[admitted.length];
    costs = new long[admitted.length];
    delays = new long[graph.tracksDelay() ? admitted.length : 0];
    for (int arc : admitted) {
      starts[nearEnd.applyAsInt(arc)]++;
    }
    for (int node = 1; node < starts.length; node++) {
      starts[node] += starts[node - 1];
    }
    for (int i = admitted.length - 1; i >= 0; i--) {
      int arc = admitted[i];
      int edge = --starts[nearEnd.applyAsInt(arc)];
      neighbours[edge] = farEnd.applyAsInt(arc);
      arcs[edge] = arc;
      costs[edge] = graph.cost(arc);
      if (graph.tracksDelay()) {
        delays[edge] = graph.delay(arc);
      }
    }
  }

  public int edges() {
    return arcs.length;
  }

  public int start(int node) {
    return starts[node];
  }

  public int end(int node) {
    return starts[node + 1];
  }

  public int neighbour(int edge) {
    return neighbours[edge];
  }

  public int arc(int edge) {
    return arcs[edge];
  }

  public long cost(int edge) {
    return costs[edge];
  }

  public long delay(int edge) {
    return delays.length == 0 ? 0 : delays[edge];
  }
}
