package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.ArcLosses;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * The cheapest or the fastest paths from a source while some links are out. Only the nodes that
 * hung from those links in the intact tree are searched again, and only as far as they are asked
 * for.
 */
final class RepairedTree {
  private final SearchGraph graph;
  private final boolean byDelay;
  private final StampedIntSet failed;
  private final IntArrayList links;
  private final Dijkstra intact;
  private final Dijkstra repair;
  private final int[] parents;
  private final int[] firstChild;
  private final int[] nextSibling;
  private final StampedIntSet detached;
  private final int[] detachedNodes;
  private int detachedCount;
  private int source;
  private long revision = ArcLosses.NEVER;
  private boolean isCut;

  /** Makes a workspace that reads the links that are out from a set and a list of them. */
  RepairedTree(SearchGraph graph, boolean byDelay, StampedIntSet failed, IntArrayList links) {
    this.links = links;
    this.byDelay = byDelay;
    this.graph = graph;
    this.failed = failed;
    intact = new Dijkstra(graph.nodes());
    repair = new Dijkstra(graph.nodes());
    parents = new int[graph.nodes()];
    firstChild = new int[graph.nodes()];
    nextSibling = new int[graph.nodes()];
    detached = new StampedIntSet(graph.nodes());
    detachedNodes = new int[graph.nodes()];
  }

  /**
   * Takes a source. If it may keep the last tree, the arcs lost since are cut with each failure.
   */
  void startAt(int from, boolean mayKeep) {
    revision = mayKeep && from == source ? revision : ArcLosses.NEVER;
    source = from;
  }

  /** Takes note that other links are out. */
  void nextFailure() {
    isCut = false;
  }

  /** Returns the weight of the best path to a node, or {@code Long.MAX_VALUE} if there is none. */
  long distance(int node) {
    if (!isCut) {
      cut();
    }
    if (!detached.has(node)) {
      return intact.cost(node);
    }
    while (!repair.isFinal(node)) {
      settleDetached();
    }
    return repair.cost(node);
  }

  /** Writes the best path to a node, and returns its hops, or 0 if there is none. */
  int trace(int target, int[] arcs) {
    if (distance(target) == Long.MAX_VALUE) {
      return 0;
    }
    Network network = graph.network();
    int hops = searchOf(target).hops(target);
    int node = target;
    int i = hops - 1;
    for (; detached.has(node); i--) {
      arcs[i] = repair.arc(node);
      node = network.tail(arcs[i]);
    }
    for (; i >= 0; i--) {
      arcs[i] = intact.arc(node);
      node = parents[node];
    }
    return hops;
  }

  /** Grows the intact tree. */
  private void grow(int from) {
    revision = graph.losses().revision();
    Arrays.fill(firstChild, NONE);
    intact.start(from);
    Adjacency out = graph.out();
    for (int node = intact.settle(); node != NONE; node = intact.settle()) {
      if (node != from) {
        int parent = graph.network().tail(intact.arc(node));
        parents[node] = parent;
        nextSibling[node] = firstChild[parent];
        firstChild[parent] = node;
      }
      if (graph.passes(node, from)) {
        long cost = intact.cost(node);
        int hops = intact.hops(node) + 1;
        for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
          intact.offer(
              out.neighbour(edge), out.arc(edge), Costs.sum(cost, weight(out, edge)), hops);
        }
      }
    }
  }

  /** Takes the failed links out, and puts back those of the last cut. */
  private void cut() {
    ArcLosses losses = graph.losses();
    if (!losses.areAllSince(revision)) {
      grow(source);
    }
    isCut = true;
    detached.clear();
    detachedCount = 0;
    for (int i = 0; i < 2 * links.size(); i++) {
      detachHead(2 * links.getInt(i / 2) + i % 2);
    }
    for (int i = 0; i < losses.count(); i++) {
      if (losses.isLostSince(losses.arc(i), revision)) {
        detachHead(losses.arc(i));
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

  private long weight(Adjacency arcs, int edge) {
    return byDelay ? arcs.delay(edge) : arcs.cost(edge);
  }

  private Dijkstra searchOf(int node) {
    return detached.has(node) ? repair : intact;
  }

  private void detachHead(int arc) {
    int head = graph.network().head(arc);
    if (intact.reaches(head) && intact.arc(head) == arc) {
      detach(head);
    }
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
    long cost = Costs.sum(from.cost(tail), weight(arcs, edge));
    if (cost <= repair.cost(head) && !failed.has(Network.linkOf(arcs.arc(edge)))) {
      repair.offer(head, arcs.arc(edge), cost, from.hops(tail) + 1);
    }
  }
}
