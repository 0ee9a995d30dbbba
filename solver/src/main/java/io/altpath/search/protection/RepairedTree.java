package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.Marks;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * The cheapest paths from a source while some links are out. Only the nodes that hung from those
 * links in the intact tree, the orphans, are searched again, and only as far as they are asked for.
 */
final class RepairedTree {
  private final SearchGraph graph;
  private final Marks failed;
  private final Dijkstra intact;
  private final Dijkstra repair;
  private final int[] firstChild;
  private final int[] nextSibling;
  private final Marks orphaned;
  private final int[] orphans;
  private int orphanCount;
  private int source;

  /** Makes a workspace that reads the links that are out from a set. */
  RepairedTree(SearchGraph graph, Marks failed) {
    this.graph = graph;
    this.failed = failed;
    intact = new Dijkstra(graph.nodes());
    repair = new Dijkstra(graph.nodes());
    firstChild = new int[graph.nodes()];
    nextSibling = new int[graph.nodes()];
    orphaned = new Marks(graph.nodes());
    orphans = new int[graph.nodes()];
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
    orphaned.clear();
    orphanCount = 0;
    for (int i = 0; i < 2 * links.size(); i++) {
      int arc = 2 * links.getInt(i / 2) + i % 2;
      int head = graph.network().head(arc);
      if (intact.reaches(head) && intact.arc(head) == arc) {
        orphan(head);
      }
    }
    for (int i = 0; i < orphanCount; i++) {
      for (int child = firstChild[orphans[i]]; child != NONE; child = nextSibling[child]) {
        orphan(child);
      }
    }
    repair.clear();
    for (int i = 0; i < orphanCount; i++) {
      offerFromOutside(orphans[i]);
    }
  }

  /** Writes the cheapest path to a node that the intact tree reaches, and returns its hops or 0. */
  int trace(int target, int[] arcs) {
    if (orphaned.has(target)) {
      while (!repair.isFinal(target)) {
        settleOrphan();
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
    return orphaned.has(node) ? repair : intact;
  }

  private void orphan(int node) {
    if (!orphaned.has(node)) {
      orphaned.add(node);
      orphans[orphanCount++] = node;
    }
  }

  private void offerFromOutside(int node) {
    Adjacency in = graph.in();
    for (int edge = in.start(node), end = in.end(node); edge < end; edge++) {
      int tail = in.neighbour(edge);
      if (!orphaned.has(tail) && intact.reaches(tail) && graph.passes(tail, source)) {
        offer(intact, tail, in, edge, node);
      }
    }
  }

  private void settleOrphan() {
    int tail = repair.settle();
    if (tail == NONE || !graph.passes(tail, source)) {
      return;
    }
    Adjacency out = graph.out();
    for (int edge = out.start(tail), end = out.end(tail); edge < end; edge++) {
      if (orphaned.has(out.neighbour(edge))) {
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
