package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.route.Path;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Visits, depth first, the prefixes of one path of a pair that the lower bounds allow. It tries the
 * arcs of least excess first, so that good pairs come early and rule out the rest. First arcs go by
 * least room instead: the path that is walked should be the one with fewer choices.
 */
final class PathWalk {
  /** The path up to one depth. Cost and excesses include what the other path takes at least. */
  private static final class Step {
    final long[] excesses = new long[PairLowerBounds.MAX_BOUNDS];
    int node;
    long cost;
    long delay;
    long bandwidth;
    int triedEdge;
    long triedKey;
  }

  private final SearchGraph graph;
  private final Adjacency out;
  private final CandidateArcs candidateArcs;
  private final RemainingDistances remaining;
  private final PairLowerBounds lowerBounds;
  private final Budget budget;
  private final List<Step> steps = new ArrayList<>(List.of(new Step()));
  private final StampedIntSet visited;
  private final int[] arcs;
  private final long[] leastExcesses = new long[PairLowerBounds.MAX_BOUNDS];
  private int depth;
  private int otherHops;
  private IntPredicate usable = arc -> true;

  PathWalk(
      SearchGraph graph,
      CandidateArcs candidateArcs,
      RemainingDistances remaining,
      PairLowerBounds lowerBounds,
      Budget budget) {
    this.graph = graph;
    this.out = graph.out();
    this.candidateArcs = candidateArcs;
    this.remaining = remaining;
    this.lowerBounds = lowerBounds;
    this.budget = budget;
    visited = new StampedIntSet(graph.nodes());
    arcs = new int[graph.nodes()];
  }

  /** Begins at the source, beside another path that takes at least this much. */
  void start(long otherCost, int hopsOfOther, long[] otherExcesses, IntPredicate usableArcs) {
    otherHops = hopsOfOther;
    usable = usableArcs;
    depth = 0;
    visited.clear();
    Step root = steps.get(0);
    System.arraycopy(otherExcesses, 0, root.excesses, 0, root.excesses.length);
    enter(root, candidateArcs.source(), otherCost, 0, Long.MAX_VALUE);
  }

  /** Moves to the next beginning, skipping those that extend this one unless told to go deeper. */
  boolean advance(boolean deeper) {
    if (!deeper) {
      retreat();
    }
    while (depth >= 0 && !budget.isSpent()) {
      int edge = nextEdge(steps.get(depth));
      if (edge == NONE) {
        retreat();
      } else if (tryEdge(edge)) {
        return true;
      }
    }
    return false;
  }

  boolean hasArrived() {
    return node() == candidateArcs.target();
  }

  int node() {
    return steps.get(depth).node;
  }

  int hops() {
    return depth;
  }

  int[] arcs() {
    return arcs;
  }

  /** Returns the cost so far, without the other path's. */
  long cost() {
    return steps.get(depth).cost - steps.get(0).cost;
  }

  long bandwidth() {
    return steps.get(depth).bandwidth;
  }

  /** The least excesses of a path that begins like this, until the next move. */
  long[] leastExcesses() {
    return leastExcesses;
  }

  Path path() {
    return Path.of(graph.network(), arcs, depth, null);
  }

  private void retreat() {
    visited.remove(steps.get(depth--).node);
  }

  /** Returns the edge that comes after the last one tried, by key and then by position. */
  private int nextEdge(Step step) {
    FlowBound guide = lowerBounds.bound(lowerBounds.bounds() - 1);
    int best = NONE;
    long bestKey = Long.MAX_VALUE;
    for (int edge = out.start(step.node), end = out.end(step.node); edge < end; edge++) {
      if (candidateArcs.has(out.arc(edge))) {
        int next = out.neighbour(edge);
        long key =
            depth == 0
                ? remaining.room(next, out.delay(edge))
                : guide.excess(out.arc(edge)) + guide.excessAfter(next);
        boolean untried = key > step.triedKey || (key == step.triedKey && edge > step.triedEdge);
        if (untried && key < bestKey) {
          best = edge;
          bestKey = key;
        }
      }
    }
    budget.spendSteps(out.end(step.node) - out.start(step.node) + 4L * lowerBounds.bounds());
    step.triedEdge = best;
    step.triedKey = bestKey;
    return best;
  }

  private boolean tryEdge(int edge) {
    Step from = steps.get(depth);
    int arc = out.arc(edge);
    int node = out.neighbour(edge);
    long delay = Costs.sum(from.delay, out.delay(edge));
    if (visited.has(node) || !usable.test(arc) || !remaining.arrives(node, depth + 1, delay)) {
      return false;
    }
    if (depth + 1 == steps.size()) {
      steps.add(new Step());
    }
    Step to = steps.get(depth + 1);
    for (int i = 0; i < lowerBounds.bounds(); i++) {
      to.excesses[i] = Costs.sum(from.excesses[i], lowerBounds.bound(i).excess(arc));
      leastExcesses[i] = Costs.sum(to.excesses[i], lowerBounds.bound(i).excessAfter(node));
    }
    long cost = Costs.sum(from.cost, out.cost(edge));
    int leastHops = otherHops + depth + 1 + remaining.hopsLeft(node);
    if (!lowerBounds.allows(Costs.sum(cost, remaining.costLeft(node)), leastHops, leastExcesses)) {
      return false;
    }
    arcs[depth++] = arc;
    enter(to, node, cost, delay, Math.min(from.bandwidth, remaining.bandwidth(arc)));
    return true;
  }

  private void enter(Step step, int node, long cost, long delay, long bandwidth) {
    visited.add(node);
    step.node = node;
    step.cost = cost;
    step.delay = delay;
    step.bandwidth = bandwidth;
    step.triedEdge = NONE;
    step.triedKey = Long.MIN_VALUE;
  }
}
