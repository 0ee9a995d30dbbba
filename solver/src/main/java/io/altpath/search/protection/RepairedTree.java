package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.ArcLosses;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import org.agrona.collections.IntArrayList;

/**
 * The cheapest or the fastest paths from a source while some links are out. Only the nodes that
 * hung from those links in the intact tree are searched again, and only as far as they are asked
 * for.
 *
 * <p>That search weighs a path by its excess over the intact tree's, in weight and then in hops.
 * The tree's own arcs add none, so whatever hangs from a settled node is settled without the queue.
 */
final class RepairedTree {
  private final SearchGraph graph;
  private final StampedIntSet failed;
  private final IntArrayList links;
  private final SourceTree intact;
  private final Dijkstra repair;
  private final StampedIntSet detached;
  private final StampedIntSet unsettled;

  /** The first nodes of the subtrees that are detached. */
  private final IntArrayList roots = new IntArrayList();

  /** The nodes that are settled, but whose arcs are not yet followed. */
  private final int[] pending;

  /** The path that was last traced since the cut. The next one mostly begins alike. */
  private final int[] path;

  private int pathHops;
  private int pendingCount;
  private int source;
  private long revision = ArcLosses.NEVER;
  private boolean isCut;

  /** Makes a workspace that reads the links that are out from a set and a list of them. */
  RepairedTree(SearchGraph graph, boolean byDelay, StampedIntSet failed, IntArrayList links) {
    this.links = links;
    this.graph = graph;
    this.failed = failed;
    intact = new SourceTree(graph, byDelay);
    repair = new Dijkstra(graph.nodes());
    detached = new StampedIntSet(graph.nodes());
    unsettled = new StampedIntSet(graph.nodes());
    pending = new int[graph.nodes()];
    path = new int[graph.nodes()];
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
      return intact.weight(node);
    }
    while (unsettled.has(node)) {
      if (pendingCount > 0) {
        followArcs(pending[--pendingCount]);
      } else if (!settleNext()) {
        return Long.MAX_VALUE;
      }
    }
    return Costs.sum(intact.weight(node), repair.cost(node));
  }

  /**
   * Writes the best path to a node to {@link #path}, and returns its hops, or 0 if there is none.
   */
  int trace(int target) {
    if (distance(target) == Long.MAX_VALUE) {
      return 0;
    }
    Network network = graph.network();
    int hops = intact.hops(target) + (detached.has(target) ? repair.hops(target) : 0);
    int node = target;
    for (int i = hops - 1; i >= 0; i--) {
      int arc = detached.has(node) ? repair.arc(node) : intact.arc(node);
      if (i < pathHops && path[i] == arc) {
        break;
      }
      path[i] = arc;
      node = network.tail(arc);
    }
    pathHops = hops;
    return hops;
  }

  int[] path() {
    return path;
  }

  /** Takes the failed links out, and puts back those of the last cut. */
  private void cut() {
    ArcLosses losses = graph.losses();
    if (!losses.areAllSince(revision)) {
      revision = losses.revision();
      intact.grow(source);
    }
    isCut = true;
    detached.clear();
    unsettled.clear();
    roots.clear();
    repair.clear();
    pendingCount = 0;
    pathHops = 0;
    for (int i = 0; i < 2 * links.size(); i++) {
      detachHead(2 * links.getInt(i / 2) + i % 2);
    }
    for (int i = 0; i < losses.count(); i++) {
      if (losses.isLostSince(losses.arc(i), revision)) {
        detachHead(losses.arc(i));
      }
    }
    for (int i = 0; i < roots.size(); i++) {
      int root = roots.getInt(i);
      offerFromOutside(intact.arc(root));
      int end = intact.crossStart(intact.end(root));
      for (int cross = intact.crossStart(intact.place(root)); cross < end; cross++) {
        offerFromOutside(intact.crossArc(cross));
      }
    }
  }

  private void detachHead(int arc) {
    int head = graph.network().head(arc);
    if (intact.reaches(head) && intact.arc(head) == arc && !detached.has(head)) {
      roots.addInt(head);
      for (int place = intact.place(head), end = intact.end(head); place < end; place++) {
        detached.add(intact.nodeAt(place));
        unsettled.add(intact.nodeAt(place));
      }
    }
  }

  private void offerFromOutside(int arc) {
    int tail = graph.network().tail(arc);
    if (!detached.has(tail) && graph.has(arc) && !failed.has(Network.linkOf(arc))) {
      int head = graph.network().head(arc);
      repair.offer(
          head, arc, intact.excess(arc, tail, head), intact.hops(tail) + 1 - intact.hops(head));
    }
  }

  /** Takes a node from the queue, and says whether there was one. */
  private boolean settleNext() {
    int node = repair.settle();
    if (node != NONE && unsettled.has(node)) {
      settle(node);
    }
    return node != NONE;
  }

  private void settle(int node) {
    unsettled.remove(node);
    pending[pendingCount++] = node;
  }

  private void followArcs(int tail) {
    Adjacency out = graph.out();
    int end = graph.passes(tail, source) ? out.end(tail) : 0;
    for (int edge = out.start(tail); edge < end; edge++) {
      int head = out.neighbour(edge);
      int arc = out.arc(edge);
      if (unsettled.has(head) && !failed.has(Network.linkOf(arc))) {
        long excess = intact.excess(arc, tail, head);
        int hops = repair.hops(tail) + intact.hops(tail) + 1 - intact.hops(head);
        if (excess == 0 && arc == intact.arc(head)) {
          repair.set(head, arc, repair.cost(tail), hops);
          settle(head);
        } else {
          repair.offer(head, arc, Costs.sum(repair.cost(tail), excess), hops);
        }
      }
    }
  }
}
