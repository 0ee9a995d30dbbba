package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.SearchGraph;

/**
 * Lower bounds on the cost, hops and delay of the loopless paths that end in one arc.
 *
 * <p>The labels at the arc's tail give such bounds. But if they all come from the arc's head, they
 * describe a U-turn, which looks cheap and is no path. On a sparse map, that is nearly half of all
 * arcs. The bounds are then taken from further back, where other ways join.
 */
final class EntryBound {
  /** How many arcs one bound may look back over. Stopping early only weakens it. */
  private static final int MAX_ARCS = 32;

  /** The same until a prefix has crossed its suffix. A single pair mostly ends before that. */
  private static final int MAX_ARCS_AT_FIRST = 2;

  /** A node with more ways in is likely to have one as good as the U-turn. */
  private static final int MAX_DEGREE = 4;

  private final SearchGraph graph;
  private final Blocks blocks;
  private final Frontier frontier;
  private int block;
  private int maxArcs;
  private int arcsLeft;

  long cost;
  int hops;
  long delay;

  EntryBound(SearchGraph graph, Blocks blocks, Frontier frontier) {
    this.graph = graph;
    this.blocks = blocks;
    this.frontier = frontier;
  }

  void reset() {
    maxArcs = MAX_ARCS_AT_FIRST;
  }

  void noteCrossing() {
    maxArcs = MAX_ARCS;
  }

  /** Sets the bounds for an edge into a node, and says whether any path may end in it. */
  boolean find(int edge, int head) {
    block = blocks.of(graph.in().arc(edge));
    arcsLeft = maxArcs;
    cost = Long.MAX_VALUE;
    hops = Integer.MAX_VALUE;
    delay = Long.MAX_VALUE;
    lookBack(edge, head, 0, 0, 0);
    return cost != Long.MAX_VALUE;
  }

  private void lookBack(int edge, int head, long costAfter, int hopsAfter, long delayAfter) {
    Adjacency in = graph.in();
    int tail = in.neighbour(edge);
    if (!frontier.reaches(tail) || !graph.passes(tail, frontier.source())) {
      return;
    }
    long suffixCost = Costs.sum(costAfter, in.cost(edge));
    long suffixDelay = Costs.sum(delayAfter, in.delay(edge));
    int degree = in.end(tail) - in.start(tail);
    if (degree <= Math.min(MAX_DEGREE, arcsLeft) && isReachedOnlyFrom(tail, head)) {
      arcsLeft -= degree - 1;
      for (int before = in.start(tail); before < in.end(tail); before++) {
        if (in.neighbour(before) != head && blocks.of(in.arc(before)) == block) {
          lookBack(before, tail, suffixCost, hopsAfter + 1, suffixDelay);
        }
      }
    } else {
      cost = Math.min(cost, Costs.sum(frontier.leastCost(tail), suffixCost));
      hops = Math.min(hops, frontier.fewestHops(tail) + hopsAfter + 1);
      delay = Math.min(delay, Costs.sum(frontier.leastDelay(tail), suffixDelay));
    }
  }

  private boolean isReachedOnlyFrom(int node, int neighbour) {
    Labels labels = frontier.labels();
    for (int label = frontier.first(node); label != NONE; label = frontier.next(label)) {
      if (labels.parent(label) == NONE || labels.node(labels.parent(label)) != neighbour) {
        return false;
      }
    }
    return true;
  }
}
