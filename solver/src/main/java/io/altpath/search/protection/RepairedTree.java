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
 *
 * <p>That search weighs a path by its excess over the intact tree's, in weight and then in hops.
 * The tree's own arcs add none, so a node from the queue is the <i>entry</i> of whatever hangs from
 * it. Those nodes share its excess, and are settled in one sweep over their places.
 */
final class RepairedTree {
  // What stands for the entry of a node that has none. A root has lost the arc from its parent.
  private static final int ATTACHED = -1;
  private static final int DETACHED = -2;
  private static final int ROOT = -3;

  private final SearchGraph graph;
  private final StampedIntSet failed;
  private final IntArrayList links;
  private final SourceTree intact;
  private final Dijkstra repair;

  /** By place. */
  private final int[] entries;

  private final IntArrayList roots = new IntArrayList();

  /** The start and end of each range of places that is detached. */
  private final IntArrayList ranges = new IntArrayList();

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
    entries = new int[graph.nodes()];
    Arrays.fill(entries, ATTACHED);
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
    if (!intact.reaches(node)) {
      return Long.MAX_VALUE;
    }
    while (isUnsettled(node)) {
      while (pendingCount > 0) {
        followArcs(pending[--pendingCount]);
      }
      int next = repair.settle();
      if (next == NONE) {
        return Long.MAX_VALUE;
      } else if (isUnsettled(next)) {
        settleFrom(next);
      }
    }
    return Costs.sum(intact.weight(node), excess(node));
  }

  /**
   * Writes the best path to a node to {@link #path}, and returns its hops, or 0 if there is none.
   */
  int trace(int target) {
    if (distance(target) == Long.MAX_VALUE) {
      return 0;
    }
    Network network = graph.network();
    int hops = intact.hops(target) + excessHops(target);
    int node = target;
    for (int i = hops - 1; i >= 0; i--) {
      int arc = entry(node) == node ? repair.arc(node) : intact.arc(node);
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
    for (int i = 0; i < ranges.size(); i += 2) {
      Arrays.fill(entries, ranges.getInt(i), ranges.getInt(i + 1), ATTACHED);
    }
    ArcLosses losses = graph.losses();
    if (!losses.areAllSince(revision)) {
      revision = losses.revision();
      intact.grow(source);
    }
    isCut = true;
    ranges.clear();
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
      entries[intact.place(roots.getInt(i))] = ROOT;
      offerFromOutside(intact.arc(roots.getInt(i)));
    }
    for (int i = 0; i < ranges.size(); i += 2) {
      int end = intact.crossStart(ranges.getInt(i + 1));
      for (int cross = intact.crossStart(ranges.getInt(i)); cross < end; cross++) {
        offerFromOutside(intact.crossArc(cross));
      }
    }
  }

  private void detachHead(int arc) {
    int head = graph.network().head(arc);
    if (intact.reaches(head) && intact.arc(head) == arc) {
      roots.addInt(head);
      if (entry(head) == ATTACHED) {
        ranges.addInt(intact.place(head));
        ranges.addInt(intact.end(head));
        Arrays.fill(entries, intact.place(head), intact.end(head), DETACHED);
      }
    }
  }

  /** Settles a node and what hangs from it, but for the subtrees that are settled or cut off. */
  private void settleFrom(int entry) {
    int place = intact.place(entry);
    entries[place++] = entry;
    pending[pendingCount++] = entry;
    for (int end = intact.end(entry); place < end; ) {
      int node = intact.nodeAt(place);
      if (entries[place] == DETACHED) {
        entries[place] = entry;
        // The other arcs of a node lead to its parent and children, which are settled with it.
        pending[pendingCount] = node;
        pendingCount += intact.isCrossTail(place++);
      } else {
        if (entries[place] == ROOT) {
          offer(intact.arc(node));
        }
        place = intact.end(node);
      }
    }
  }

  private void followArcs(int tail) {
    Adjacency out = graph.out();
    int end = graph.passes(tail, source) ? out.end(tail) : 0;
    for (int edge = out.start(tail); edge < end; edge++) {
      if (isUnsettled(out.neighbour(edge))) {
        offer(out.arc(edge));
      }
    }
  }

  private void offerFromOutside(int arc) {
    if (entry(graph.network().tail(arc)) == ATTACHED) {
      offer(arc);
    }
  }

  /** Offers the way over an arc whose tail is attached or settled. */
  private void offer(int arc) {
    if (graph.has(arc) && !failed.has(Network.linkOf(arc))) {
      int tail = graph.network().tail(arc);
      int head = graph.network().head(arc);
      long excess = Costs.sum(excess(tail), intact.excess(arc, tail, head));
      repair.offer(head, arc, excess, excessHops(tail) + intact.hops(tail) + 1 - intact.hops(head));
    }
  }

  private int entry(int node) {
    return entries[intact.place(node)];
  }

  private boolean isUnsettled(int node) {
    return entry(node) <= DETACHED;
  }

  private long excess(int node) {
    return entry(node) == ATTACHED ? 0 : repair.cost(entry(node));
  }

  private int excessHops(int node) {
    return entry(node) == ATTACHED ? 0 : repair.hops(entry(node));
  }
}
