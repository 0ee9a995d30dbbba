package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.graph.Network;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import org.jspecify.annotations.Nullable;

/**
 * The lightest pair of disjoint paths in a set of candidate arcs, by Suurballe's two shortest-path
 * searches. The second may run backwards along the first path, which is what gets it out of a trap.
 *
 * <p>Its node potentials also give each arc an {@link #excess}: any disjoint pair weighs at least
 * the lightest pair plus the excesses of its arcs.
 */
final class TwoUnitFlow {
  private static final int BACK_ALONG_ARC = -2;
  private static final int BACK_THROUGH_NODE = -3;

  private final SearchGraph graph;
  private final Network network;
  private final CandidateArcs candidateArcs;
  private final boolean sharesNodes;
  private final int nodes;
  private final Dijkstra first;

  /** A transit node of the first path has a second state, {@code nodes + node}, for arriving. */
  private final Dijkstra second;

  private final StampedIntSet onFirstPath;
  private final int[] leaving;
  private final StampedIntSet carrying;
  private final int[] arcs;
  private long[] weights = {};

  TwoUnitFlow(SearchGraph graph, CandidateArcs candidateArcs, boolean sharesNodes) {
    this.graph = graph;
    this.network = graph.network();
    this.candidateArcs = candidateArcs;
    this.sharesNodes = sharesNodes;
    nodes = graph.nodes();
    first = new Dijkstra(nodes);
    second = new Dijkstra(2 * nodes);
    onFirstPath = new StampedIntSet(nodes);
    leaving = new int[nodes];
    carrying = new StampedIntSet(2 * graph.links());
    arcs = new int[nodes];
  }

  /** Returns the lightest pair under weights above 0, or null if no two paths are disjoint. */
  @Nullable Pair solve(long[] weightsByArc) {
    weights = weightsByArc;
    if (!findFirstPath() || !findSecondPath()) {
      return null;
    }
    int state = candidateArcs.target();
    while (state != candidateArcs.source()) {
      int step = second.arc(state);
      if (step == BACK_THROUGH_NODE) {
        state -= nodes;
      } else if (step == BACK_ALONG_ARC) {
        carrying.remove(leaving[state]);
        state = arrival(network.head(leaving[state]));
      } else {
        carrying.add(step);
        state = network.tail(step);
      }
    }
    return new Pair(extractPath(), extractPath());
  }

  /** Returns what using an arc, and passing its head, adds to the weight of the lightest pair. */
  long excess(int arc) {
    int head = network.head(arc);
    long arrival = potential(arrival(head));
    return Math.max(0, weights[arc] + potential(network.tail(arc)) - arrival)
        + Math.max(0, arrival - potential(head));
  }

  private boolean findFirstPath() {
    Adjacency out = graph.out();
    first.start(candidateArcs.source());
    for (int node = first.settle(); node != candidateArcs.target(); node = first.settle()) {
      if (node == NONE) {
        return false;
      }
      for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
        int arc = out.arc(edge);
        if (candidateArcs.has(arc)) {
          first.offer(out.neighbour(edge), arc, first.cost(node) + weights[arc], 0);
        }
      }
    }
    onFirstPath.clear();
    carrying.clear();
    int node = candidateArcs.target();
    while (node != candidateArcs.source()) {
      int arc = first.arc(node);
      carrying.add(arc);
      node = network.tail(arc);
      leaving[node] = arc;
      onFirstPath.add(node);
    }
    onFirstPath.remove(candidateArcs.source());
    return true;
  }

  private boolean findSecondPath() {
    second.start(candidateArcs.source());
    for (int state = second.settle(); state != candidateArcs.target(); state = second.settle()) {
      if (state == NONE) {
        return false;
      }
      int node = state % nodes;
      long distance = second.cost(state);
      if (state == node) {
        leave(node, distance);
      }
      if (onFirstPath.has(node) && state == arrival(node)) {
        second.offer(network.tail(first.arc(node)), BACK_ALONG_ARC, distance, 0);
      } else if (onFirstPath.has(node)) {
        second.offer(arrival(node), BACK_THROUGH_NODE, distance, 0);
      }
    }
    return true;
  }

  private void leave(int node, long distance) {
    Adjacency out = graph.out();
    long base = distance + capped(first, node);
    for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
      int arc = out.arc(edge);
      if (candidateArcs.has(arc) && !carrying.has(arc)) {
        int head = out.neighbour(edge);
        second.offer(arrival(head), arc, base + weights[arc] - capped(first, head), 0);
      }
    }
  }

  /** Takes one path out of the flow, which has no cycle since every weight is above 0. */
  private Path extractPath() {
    Adjacency out = graph.out();
    int hops = 0;
    int node = candidateArcs.source();
    while (node != candidateArcs.target()) {
      int edge = out.start(node);
      while (!carrying.has(out.arc(edge))) {
        edge++;
      }
      arcs[hops++] = out.arc(edge);
      carrying.remove(out.arc(edge));
      node = out.neighbour(edge);
    }
    return Path.of(network, arcs, hops, null);
  }

  private int arrival(int node) {
    return !sharesNodes && onFirstPath.has(node) ? nodes + node : node;
  }

  private long potential(int state) {
    return capped(first, state < nodes ? state : state - nodes) + capped(second, state);
  }

  /** A search stops at the target, and whatever lies further counts as just that far. */
  private long capped(Dijkstra search, int state) {
    return Math.min(search.cost(state), search.cost(candidateArcs.target()));
  }
}
