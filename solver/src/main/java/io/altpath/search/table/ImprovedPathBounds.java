package io.altpath.search.table;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import java.util.function.IntToLongFunction;
import org.agrona.collections.IntArrayList;

/**
 * For each node, lower bounds on the cost, hops and delay of the paths from a source that use an
 * improved arc. Each takes two runs of Dijkstra's search: up to those arcs, and on from them.
 */
final class ImprovedPathBounds {
  private final SearchGraph graph;
  private final Dijkstra upTo;
  private final Dijkstra costs;
  private final Dijkstra hops;
  private final Dijkstra delays;

  ImprovedPathBounds(SearchGraph graph) {
    this.graph = graph;
    upTo = new Dijkstra(graph.nodes());
    costs = new Dijkstra(graph.nodes());
    hops = new Dijkstra(graph.nodes());
    delays = new Dijkstra(graph.tracksDelay() ? graph.nodes() : 0);
  }

  void compute(int source, IntArrayList improved) {
    compute(source, improved, graph::cost, costs);
    compute(source, improved, arc -> 1, hops);
    if (graph.tracksDelay()) {
      compute(source, improved, graph::delay, delays);
    }
  }

  boolean reaches(int node) {
    return costs.reaches(node);
  }

  long cost(int node) {
    return costs.cost(node);
  }

  int hops(int node) {
    return (int) hops.cost(node);
  }

  long delay(int node) {
    return graph.tracksDelay() ? delays.cost(node) : 0;
  }

  private void compute(
      int source, IntArrayList improved, IntToLongFunction weight, Dijkstra onward) {
    onward.clear();
    if (improved.isEmpty()) {
      return;
    }
    upTo.start(source);
    run(upTo, source, weight);
    for (int i = 0; i < improved.size(); i++) {
      int arc = improved.getInt(i);
      int tail = graph.network().tail(arc);
      int head = graph.network().head(arc);
      if (upTo.reaches(tail) && head != source) {
        onward.offer(head, arc, Costs.sum(upTo.cost(tail), weight.applyAsLong(arc)), 0);
      }
    }
    run(onward, source, weight);
  }

  private void run(Dijkstra search, int source, IntToLongFunction weight) {
    Adjacency out = graph.out();
    for (int node = search.settle(); node != NONE; node = search.settle()) {
      int end = graph.passes(node, source) ? out.end(node) : 0;
      for (int edge = out.start(node); edge < end; edge++) {
        if (out.neighbour(edge) != source) {
          long total = Costs.sum(search.cost(node), weight.applyAsLong(out.arc(edge)));
          search.offer(out.neighbour(edge), out.arc(edge), total, 0);
        }
      }
    }
  }
}
