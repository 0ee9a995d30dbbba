package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.ranking.Branch.Bound;

/**
 * The lists of the targets that are done, from which their neighbours' rankings can start.
 *
 * <p>Far from the source, a node's best paths are mostly those of the node before it, with one more
 * arc. But each target has an order of its own, so a list is kept with lower bounds on every figure
 * of the paths that it left out. If none of those bounds comes first in the neighbour's order, the
 * paths over that arc need no search.
 */
public final class FinishedLists {
  /** Shorter paths are found anew as quickly. */
  private static final int MIN_HOPS = 8;

  // Of each target: its paths in the pool, its bounds, and its hop limit.
  private static final int FIRST_PATH = 0;
  private static final int END_PATH = 1;
  private static final int FIRST_BOUND = 2;
  private static final int END_BOUND = 3;
  private static final int HOP_LIMIT = 4;
  private static final int FIELDS = 5;

  private final SearchGraph graph;
  private final Frontier frontier;
  private final PathOrder pathOrder;
  private final PathPool pool;
  private final long maxDelay;
  private final BoundSets bounds = new BoundSets();
  private final StampedIntSet finished;
  private final StampedIntSet awaited;
  private int[] lists = {};

  FinishedLists(
      SearchGraph graph, Frontier frontier, PathOrder pathOrder, PathPool pool, long maxDelayNs) {
    this.graph = graph;
    this.frontier = frontier;
    this.pathOrder = pathOrder;
    this.pool = pool;
    maxDelay = maxDelayNs;
    awaited = new StampedIntSet(graph.nodes());
    finished = new StampedIntSet(graph.nodes());
  }

  /** Forgets the lists and the targets to come. */
  void clear() {
    forgetLists();
    awaited.clear();
  }

  /** Takes note of a target to come. Only the lists of the neighbours of such targets are kept. */
  public void await(int target) {
    awaited.add(target);
  }

  /** Must be called when the pool is cleared. */
  public void forgetLists() {
    finished.clear();
    bounds.clear();
  }

  /** Whether a target's paths must stay in the pool. */
  public boolean has(int target) {
    return finished.has(target);
  }

  /** Offers the pool's last paths as a target's list, given the ranking that has just made them. */
  void add(int target, int firstPath, int hopLimit, PathRanking ranking) {
    awaited.remove(target);
    if (pool.size() == firstPath
        || pool.hops(pool.size() - 1) < MIN_HOPS
        || !leadsOn(target)
        || hasManyLabels(target)) {
      return;
    }
    int firstBound = bounds.open();
    if (!ranking.boundUnlisted(bounds)) {
      bounds.discard();
      return;
    }
    if (lists.length == 0) {
      lists = new int[graph.nodes() * FIELDS];
    }
    lists[target * FIELDS + FIRST_PATH] = firstPath;
    lists[target * FIELDS + END_PATH] = pool.size();
    lists[target * FIELDS + FIRST_BOUND] = firstBound;
    lists[target * FIELDS + END_BOUND] = bounds.end();
    lists[target * FIELDS + HOP_LIMIT] = hopLimit;
    finished.add(target);
  }

  /** Returns the most promising arc into a target from a node whose list will do, or NONE. */
  int arcInto(int target, int hopLimit, Guide intact) {
    int first = intact.start(target);
    for (int entry = first; entry < Math.min(first + 2, intact.end(target)); entry++) {
      int tail = intact.tail(entry);
      if (finished.has(tail) && lists[tail * FIELDS + HOP_LIMIT] >= hopLimit - 1) {
        return intact.arc(entry);
      }
    }
    return NONE;
  }

  /** Queues all the paths that end in such an arc. */
  void queueExtensions(int arc, int hopLimit, Branches into) {
    int list = graph.network().tail(arc) * FIELDS;
    for (int i = lists[list + FIRST_BOUND]; i < lists[list + END_BOUND]; i++) {
      queue(NONE, bounds.cost(i), bounds.hops(i), bounds.delay(i), arc, hopLimit, into);
    }
    // The newer of two equal branches is first, so this keeps the order of the list's ties.
    for (int path = lists[list + END_PATH] - 1; path >= lists[list + FIRST_PATH]; path--) {
      if (!visits(path, graph.network().head(arc))) {
        long delay = graph.delay(pool.arcs(), pool.start(path), pool.end(path));
        queue(path, pool.cost(path), pool.hops(path), delay, arc, hopLimit, into);
      }
    }
  }

  /** It would then take about as many bounds. */
  private boolean hasManyLabels(int node) {
    int label = frontier.first(node);
    for (int count = 0; label != NONE && count < BoundSets.MAX_POINTS; count++) {
      label = frontier.next(label);
    }
    return label != NONE;
  }

  private boolean leadsOn(int node) {
    Adjacency out = graph.out();
    for (int edge = out.start(node); edge < out.end(node); edge++) {
      if (awaited.has(out.neighbour(edge))) {
        return true;
      }
    }
    return false;
  }

  private void queue(
      int path, long cost, int hops, long delay, int arc, int hopLimit, Branches into) {
    long totalCost = Costs.sum(cost, graph.cost(arc));
    long totalDelay = Costs.sum(delay, graph.delay(arc));
    if (hops < hopLimit && totalDelay <= maxDelay) {
      int number = into.create(Guides.INTACT, NONE, NONE);
      Branch branch = into.get(number);
      branch.bound = path == NONE ? Bound.UNLISTED : Bound.EXTENSION;
      branch.label = path;
      branch.arc = arc;
      branch.setFigures(
          pathOrder.score(totalCost, hops + 1, totalDelay), totalCost, hops + 1, totalDelay);
      into.queue(number);
    }
  }

  /** Looks back from a path's end for as long as the rest costs enough to reach the node. */
  private boolean visits(int path, int node) {
    long leastCost = frontier.leastCost(node);
    long cost = pool.cost(path) == Costs.SATURATED ? Long.MAX_VALUE : pool.cost(path);
    for (int i = pool.end(path) - 1; i >= pool.start(path) && cost >= leastCost; i--) {
      if (graph.network().head(pool.arcs()[i]) == node) {
        return true;
      }
      cost -= cost == Long.MAX_VALUE ? 0 : graph.cost(pool.arcs()[i]);
    }
    return false;
  }
}
