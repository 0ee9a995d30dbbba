package io.altpath.daemon.model.graph;

import io.altpath.graph.Network;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The arcs that leave each node, whatever their state. In a {@link Network}, those that enter it
 * are the same arcs with the last bit flipped. Immutable.
 */
public final class LeavingArcs {
  private final int[][] leaving;

  /** Indexes arcs by their tails. Nodes and arcs count from 0. */
  public LeavingArcs(int nodes, int arcs, IntUnaryOperator tail) {
    int[] degrees = new int[nodes];
    for (int arc = 0; arc < arcs; arc++) {
      degrees[tail.applyAsInt(arc)]++;
    }
    leaving = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
    for (int arc = 0; arc < arcs; arc++) {
      int node = tail.applyAsInt(arc);
      leaving[node][--degrees[node]] = arc;
    }
  }

  public static LeavingArcs in(Network network) {
    return new LeavingArcs(network.nodes().size(), 2 * network.links().size(), network::tail);
  }

  /** Returns the arc of a link that leaves a node, or else its reverse arc if neither does. */
  public static int along(Network network, int link, int node) {
    return network.tail(2 * link) == node ? 2 * link : 2 * link + 1;
  }

  /** The caller must not change the array. */
  public int[] of(int node) {
    return leaving[node];
  }
}
