package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * The cheapest paths from a source while some links are out. Only the nodes that hung from those
 * links in the intact tree are searched again, and only as far as they are asked for.
 */
final class RepairedTree {
  private final SearchGraph graph;
  private final StampedIntSet failed;
  private final Dijkstra intact;
  private final Dijkstra repair;
  private final int[] firstChild;
  private final int[] nextSibling;
  private final StampedIntSet detached;
  private final int[] detachedNodes;
  private int detachedCount;
  private int source;

  /** Makes a workspace that reads the links that are out from a set. */
  RepairedTree(SearchGraph graph, StampedIntSet failed) {
    this.graph = graph;
    this.failed = failed;
    intact = new Dijkstra(graph.nodes());
    repair = new Dijkstra(graph.nodes());
    firstChild = new int[graph.nodes()];
    nextSibling = new int[graph.nodes()];
    detached = new StampedIntSet(graph.nodes());
    detachedNodes = new int[graph.nodes()];
  }

  /** Grows the intact tree. */
  void grow(int from) {
    source = from;
    Arrays.fill(firstChild, NONE);
    intact.start(from);
    Adjacency out = graph.out();
    for (int node = intact.settle(); node != NONE; node = intact.settle()) {
      if (node != from) {
        int parent = graph.network().tail(intact.arc(node));
        nextSibling[node] = firstChild[parent];
        firstChild[parent] = node;
      }
      if (graph.passes(node, from)) {
        long cost = intact.cost(node);
        int hops = intact.hops(node) + 1;
        for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
          intact.offer(out.neighbour(edge), out.arc(edge), Costs.sum(cost, out.cost(edge)), hops);
        }
      }
    }
  }

  /** Takes links out, and puts back those of the last cut. They must be those of the set. */
  void cut(IntArrayList links) {
    detached.clear();
    detachedCount = 0;
    for (int i = 0; i < 2 * links.size(); i++) {
      int arc = 2 * links.getInt(i / 2) + i % 2;
      int head = graph.network().head(arc);
      if (intact.reaches(head) && intact.arc(head) == arc) {
        detach(head);
      }
    }
    for (int i = 0; i < detachedCount; i++) {
      for (int child = firstChild[detachedNodes[i]]; child != NONE; child = nextSibling[child]) {
        detach(child);
      }
    }
    repair.clear();
    for (int i = 0; i < detachedCount; i++) {
      offerFromOutside(detachedNodes[i]);
    }
  }

  /** Writes the cheapest path to a node that the intact tree reaches, and returns its hops or 0. */
  int trace(int target, int[] arcs) {
    if (detached.has(target)) {
      while (!repair.isFinal(target)) {
        settleDetached();
      }
    }
    if (!searchOf(target).reaches(target)) {
      return 0;
    }
    int hops = searchOf(target).hops(target);
    int node = target;
    for (int i = hops - 1; i >= 0; i--) {
      arcs[i] = searchOf(node).arc(node);
      node = graph.network().tail(arcs[i]);
    }
    return hops;
  }

  private Dijkstra searchOf(int node) {
    return detached.has(node) ? repair : intact;
  }

  private void detach(int node) {
    if (!detached.has(node)) {
      detached.add(node);
      detachedNodes[detachedCount++] = node;
    }
  }

  private void offerFromOutside(int node) {
    Adjacency in = graph.in();
    for (int edge = in.start(node), end = in.end(node); edge < end; edge++) {
      int tail = in.neighbour(edge);
      if (!detached.has(tail) && intact.reaches(tail) && graph.passes(tail, source)) {
        offer(intact, tail, in, edge, node);
      }
    }
  }

  private void settleDetached() {
    int tail = repair.settle();
    if (tail == NONE || !graph.passes(tail, source)) {
      return;
    }
    Adjacency out = graph.out();
    for (int edge = out.start(tail), end = out.end(tail); edge < end; edge++) {
      if (detached.has(out.neighbour(edge))) {
        offer(repair, tail, out, edge, out.neighbour(edge));
      }
    }
  }

  private void offer(Dijkstra from, int tail, Adjacency arcs, int edge, int head) {
    long cost = Costs.sum(from.cost(tail), arcs.cost(edge));
    if (cost <= repair.cost(head) && !failed.has(Network.linkOf(arcs.arc(edge)))) {
      repair.offer(head, arcs.arc(edge), cost, from.hops(tail) + 1);
    }
  }
}
