package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/** The arcs that a wanted pair might still use. Searches narrow it, and later ones run in less. */
final class CandidateArcs {
  /** What looking at an arc in Dijkstra's search costs, in steps of the budget. */
  static final int STEPS_PER_ARC = 2;

  private final SearchGraph graph;
  private final Budget budget;
  private final Dijkstra search;
  private final StampedIntSet inside;
  private final int[] arcs;
  private final int[] queue;
  private int size;
  private int source;
  private int target;

  CandidateArcs(SearchGraph graph, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    search = new Dijkstra(graph.nodes());
    queue = new int[graph.nodes()];
    inside = new StampedIntSet(2 * graph.links());
    arcs = new int[graph.out().edges()];
  }

  /** Starts again with every arc that a loopless path between two nodes could use. */
  void open(int from, int to) {
    source = from;
    target = to;
    for (int edge = 0; edge < arcs.length; edge++) {
      arcs[edge] = graph.out().arc(edge);
    }
    inside.clear();
    size = 0;
    widenTo(arcs.length);
    Network network = graph.network();
    retain(
        arc ->
            network.tail(arc) != to
                && network.head(arc) != from
                && graph.passes(network.tail(arc), from)
                && graph.passes(network.head(arc), to));
  }

  /** Starts again with the arcs of another set, of a graph with the same arcs. */
  void openLike(CandidateArcs other) {
    source = other.source;
    target = other.target;
    System.arraycopy(other.arcs, 0, arcs, 0, other.size);
    inside.clear();
    size = 0;
    widenTo(other.size);
  }

  int source() {
    return source;
  }

  int target() {
    return target;
  }

  int size() {
    return size;
  }

  int arc(int index) {
    return arcs[index];
  }

  boolean has(int arc) {
    return inside.has(arc);
  }

  /** Drops the arcs that fail a test. They stay just past the end, for {@link #widenTo}. */
  void retain(IntPredicate keeps) {
    budget.spendSteps(size);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int arc = arcs[i];
      if (keeps.test(arc)) {
        arcs[i] = arcs[kept];
        arcs[kept++] = arc;
      } else {
        inside.remove(arc);
      }
    }
    size = kept;
  }

  /** Takes back the arcs dropped since the candidate set had this size. */
  void widenTo(int earlierSize) {
    while (size < earlierSize) {
      inside.add(arcs[size++]);
    }
  }

  /** Fills in the least weight from the source to each node of the candidate set. */
  void measureFromSource(IntToLongFunction weight, long[] distances) {
    measure(source, graph.out(), weight, Costs.SATURATED, distances);
  }

  /** Fills in the least weight from each node to the target; past a limit, a node is cut off. */
  void measureToTarget(IntToLongFunction weight, long limit, long[] distances) {
    measure(target, graph.in(), weight, limit, distances);
  }

  /** Fills in the fewest hops from the source to each node, and from each to the target. */
  void countHops(long[] fromSource, long[] toTarget) {
    countHops(source, graph.out(), fromSource);
    countHops(target, graph.in(), toTarget);
  }

  private void countHops(int root, Adjacency edges, long[] hops) {
    cutOffAll(hops);
    hops[root] = 0;
    queue[0] = root;
    int queued = 1;
    for (int i = 0; i < queued; i++) {
      int node = queue[i];
      for (int edge = edges.start(node), end = edges.end(node); edge < end; edge++) {
        int next = edges.neighbour(edge);
        if (hops[next] == Costs.SATURATED && inside.has(edges.arc(edge))) {
          hops[next] = hops[node] + 1;
          queue[queued++] = next;
        }
      }
    }
  }

  private void measure(
      int root, Adjacency edges, IntToLongFunction weight, long limit, long[] distances) {
    cutOffAll(distances);
    search.start(root);
    for (int node = search.settle(); node != NONE; node = search.settle()) {
      distances[node] = search.cost(node);
      for (int edge = edges.start(node), end = edges.end(node); edge < end; edge++) {
        int arc = edges.arc(edge);
        if (inside.has(arc)) {
          long distance = Costs.sum(distances[node], weight.applyAsLong(arc));
          if (distance <= limit) {
            search.offer(edges.neighbour(edge), arc, distance, 0);
          }
        }
      }
    }
  }

  /**
   * A node that is cut off is {@link Costs#SATURATED} away, which can be added without wrapping.
   */
  private void cutOffAll(long[] distances) {
    Arrays.fill(distances, Costs.SATURATED);
    budget.spendSteps((long) STEPS_PER_ARC * size + distances.length / 8);
  }
}
