package io.altpath.search.core;

import java.util.Arrays;

/**
 * The arcs of a graph grouped by one of their ends. An <i>edge</i> is a position in this layout:
 * those of a node run from {@link #start} up to {@link #end}, in the order of their arcs.
 */
public final class Adjacency {
  private final int[] starts;
  private final int[] neighbours;
  private final int[] arcs;
  private final long[] costs;
  private final long[] delays;
  private final SearchGraph graph;

  /** Added to an arc, by exclusive or, to make its near end its tail. */
  private final int reversal;

  Adjacency(SearchGraph graph, boolean byHead) {
    this.graph = graph;
    reversal = byHead ? 1 : 0;
    starts = new int[graph.nodes() + 1];
    neighbours = new int[2 * graph.links()];
    arcs = new int[neighbours.length];
    costs = new long[neighbours.length];
    delays = new long[graph.tracksDelay() ? neighbours.length : 0];
  }

  /** Lays out all the arcs that the graph has. */
  void rebuild() {
    Arrays.fill(starts, 0);
    for (int arc = 0; arc < arcs.length; arc++) {
      starts[nearEnd(arc)] += graph.has(arc) ? 1 : 0;
    }
    for (int node = 1; node < starts.length; node++) {
      starts[node] += starts[node - 1];
    }
    for (int arc = arcs.length - 1; arc >= 0; arc--) {
      if (graph.has(arc)) {
        put(--starts[nearEnd(arc)], arc);
      }
    }
  }

  /** Adds, removes or reweighs one arc, and leaves the layout that {@link #rebuild} would. */
  void update(int arc) {
    int node = nearEnd(arc);
    int edge = Arrays.binarySearch(arcs, start(node), end(node), arc);
    if (graph.has(arc)) {
      if (edge < 0) {
        edge = ~edge;
        shift(node, edge, 1);
      }
      put(edge, arc);
    } else if (edge >= 0) {
      shift(node, edge + 1, -1);
    }
  }

  public int edges() {
    return starts[starts.length - 1];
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

  private int nearEnd(int arc) {
    return graph.network().tail(arc ^ reversal);
  }

  private void put(int edge, int arc) {
    neighbours[edge] = graph.network().head(arc ^ reversal);
    arcs[edge] = arc;
    costs[edge] = graph.cost(arc);
    if (graph.tracksDelay()) {
      delays[edge] = graph.delay(arc);
    }
  }

  /** Moves all edges from one of a node's on. */
  private void shift(int node, int edge, int by) {
    int count = edges() - edge;
    System.arraycopy(neighbours, edge, neighbours, edge + by, count);
    System.arraycopy(arcs, edge, arcs, edge + by, count);
    System.arraycopy(costs, edge, costs, edge + by, count);
    if (graph.tracksDelay()) {
      System.arraycopy(delays, edge, delays, edge + by, count);
    }
    for (int later = node + 1; later < starts.length; later++) {
      starts[later] += by;
    }
  }
}
