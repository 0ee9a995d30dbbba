package io.altpath.planning;

import io.altpath.graph.Network;
import io.altpath.traffic.Plan;

/** The usable arcs out of each node. */
final class Adjacency {
  private final int[][] arcs;
  private final boolean[] transit;

  Adjacency(Network network) {
    int nodes = network.nodes().size();
    int[] degrees = new int[nodes];
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      degrees[network.tail(arc)] += Plan.isUsable(network, arc) ? 1 : 0;
    }
    arcs = new int[nodes][];
    transit = new boolean[nodes];
    for (int node = 0; node < nodes; node++) {
      arcs[node] = new int[degrees[node]];
      transit[node] = !network.node(node).overloaded();
    }
    for (int arc = 2 * network.links().size() - 1; arc >= 0; arc--) {
      if (Plan.isUsable(network, arc)) {
        arcs[network.tail(arc)][--degrees[network.tail(arc)]] = arc;
      }
    }
  }

  /** Returns the arcs by which a path from {@code source} may leave a node. */
  int[] leaving(int node, int source) {
    return transit[node] || node == source ? arcs[node] : Plan.NO_PATH;
  }
}
