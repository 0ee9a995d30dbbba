package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.SplitRules.Disjoint;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound over pairs of disjoint paths. A {@link PairGoal} says which (total cost, total
 * hops) points are still wanted, and is offered each pair found among them.
 *
 * <p>It begins with minimum-cost flows of two units, which ignore what binds each path on its own.
 * Their pairs are usually feasible, and the {@link PairLowerBounds} that they give then prove that
 * no other is wanted. If not, one path is extended arc by arc for as long as those bounds allow it
 * and a second path for it is left. The search is exact unless the budget runs out.
 */
final class PairSearch {
  private static final long[] NO_EXCESS = new long[PairLowerBounds.MAX_BOUNDS];

  private final SearchGraph graph;
  private final Budget budget;
  private final CandidateArcs candidateArcs;
  private final RemainingDistances remaining;
  private final RemainingDistances firstRemaining;
  private final RemainingDistances secondRemaining;
  private final PairLowerBounds lowerBounds;
  private final Conflicts conflicts;
  private final SecondPathSearch secondPaths;
  private final StampedIntSet finishedLinks;
  private final PathWalk first;
  private final PathWalk second;
  private boolean flowsAreNarrow;

  PairSearch(SearchGraph graph, Disjoint disjoint, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    candidateArcs = new CandidateArcs(graph, budget);
    remaining = new RemainingDistances(graph, candidateArcs);
    lowerBounds = new PairLowerBounds(graph, candidateArcs, budget, disjoint == Disjoint.LINK);
    conflicts = new Conflicts(graph, disjoint);
    secondPaths =
        new SecondPathSearch(
            graph, candidateArcs, remaining, lowerBounds, budget, conflicts.links());
    finishedLinks = new StampedIntSet(graph.links());
    firstRemaining = new RemainingDistances(graph, candidateArcs);
    first = new PathWalk(graph, candidateArcs, firstRemaining, lowerBounds, budget);
    secondRemaining = new RemainingDistances(graph, candidateArcs);
    second = new PathWalk(graph, candidateArcs, secondRemaining, lowerBounds, budget);
  }

  static CostHopsBox point(SearchGraph graph, Pair pair) {
    return new CostHopsBox(
        Costs.sum(graph.cost(pair.first()), graph.cost(pair.second())), pair.hops());
  }

  CandidateArcs candidateArcs() {
    return candidateArcs;
  }

  /** Searches the candidate set, and leaves it holding at least the pairs that the goal keeps. */
  void run(PairConstraints constraints, PairGoal goal) {
    if (!budget.isSpent() && computeBounds(constraints, goal)) {
      remaining.measure(constraints, arc -> true);
      if (isWorthBranching(constraints)) {
        branch(constraints, goal);
      }
    }
  }

  /**
   * Finds the front. Gaps that the flows leave open are closed one hop count at a time, since the
   * bounds for one box leave far fewer arcs than those for all.
   */
  PairFront front(PairConstraints constraints) {
    PairFront front = new PairFront();
    List<CostHopsBox> gaps = computeBounds(constraints, front) ? lowerBounds.open() : List.of();
    int size = candidateArcs.size();
    for (CostHopsBox gap : gaps) {
      int hops = gap.hops();
      while (hops > 0) {
        front.focusOn(hops);
        run(constraints, front);
        candidateArcs.widenTo(size);
        CostHopsBox cheapest = front.cheapestWithin(hops);
        hops = cheapest == null || cheapest.cost() > gap.cost() ? 0 : cheapest.hops() - 1;
      }
    }
    return front;
  }

  /** Returns any pair of the candidate set in a box, and leaves the candidate set as it was. */
  @Nullable Pair find(PairConstraints constraints, CostHopsBox box) {
    int size = candidateArcs.size();
    FirstPair goal = new FirstPair(box);
    run(constraints, goal);
    candidateArcs.widenTo(size);
    return goal.found();
  }

  /** Asks for ever more than the best pair so far gives, until no pair in a box has it. */
  Pair improve(
      Pair start,
      PairConstraints constraints,
      CostHopsBox box,
      BiFunction<PairConstraints, Pair, PairConstraints> beyond) {
    int size = candidateArcs.size();
    Pair best = start;
    Pair better = start;
    while (better != null) {
      best = better;
      FirstPair goal = new FirstPair(box);
      run(beyond.apply(constraints, best), goal);
      better = goal.found();
    }
    candidateArcs.widenTo(size);
    return best;
  }

  private boolean computeBounds(PairConstraints constraints, PairGoal goal) {
    flowsAreNarrow = false;
    remaining.narrow(constraints);
    return lowerBounds.computeBounds(constraints, goal, pair -> offerFlow(pair, constraints, goal));
  }

  /**
   * No pair exists if every path shares one risk, or if none has half the bandwidth. Branching
   * would find that out again for every partial path, so it is checked first.
   */
  private boolean isWorthBranching(PairConstraints constraints) {
    int source = candidateArcs.source();
    if (!remaining.arrives(source, 0, 0)) {
      return false;
    }
    long cost = remaining.costLeft(source);
    int hops = remaining.hopsLeft(source);
    conflicts.links().clear();
    return secondPaths.search(cost, hops, NO_EXCESS, constraints.halfBps())
        && conflicts.unavoidable(
                secondPaths.found().get(0), () -> secondPaths.search(cost, hops, NO_EXCESS, 0))
            == null;
  }

  /**
   * Either path of a pair could be the one that is walked, so one is chosen. If bandwidth is what
   * the flows lack, it is the wider, and its last arc is fixed first: both leave it fewer choices.
   * Otherwise it is the one whose first arc is tried first.
   */
  private void branch(PairConstraints constraints, PairGoal goal) {
    if (!flowsAreNarrow) {
      walk(constraints, goal, 0, NONE);
      return;
    }
    long half = constraints.halfBps();
    Adjacency in = graph.in();
    for (int edge = in.start(constraints.target()); edge < in.end(constraints.target()); edge++) {
      if (candidateArcs.has(in.arc(edge)) && remaining.bandwidth(in.arc(edge)) >= half) {
        walk(constraints, goal, half, in.arc(edge));
      }
    }
  }

  private void walk(PairConstraints constraints, PairGoal goal, long bandwidth, int lastArc) {
    IntPredicate usable =
        arc ->
            remaining.bandwidth(arc) >= bandwidth
                && (lastArc == NONE
                    || arc == lastArc
                    || graph.network().head(arc) != constraints.target());
    firstRemaining.measure(constraints, usable);
    finishedLinks.clear();
    first.start(
        remaining.costLeft(constraints.source()),
        remaining.hopsLeft(constraints.source()),
        NO_EXCESS,
        usable);
    boolean deeper = true;
    while (!goal.wanted().isEmpty() && first.advance(deeper)) {
      if (first.hops() == 1 && lastArc == NONE) {
        finishedLinks.add(Network.linkOf(first.arcs()[0]));
      }
      deeper = hasSecondPath(constraints, lastArc) && !complete(constraints, goal);
    }
  }

  private boolean hasSecondPath(PairConstraints constraints, int lastArc) {
    conflicts.excludeConflictsOf(first.arcs(), first.hops(), constraints.target());
    long bandwidth = first.bandwidth();
    if (lastArc != NONE) {
      conflicts.links().add(Network.linkOf(lastArc));
      bandwidth = Math.min(bandwidth, remaining.bandwidth(lastArc));
    }
    // Every pair with a first arc that was tried earlier has been seen, the other way round.
    Adjacency out = graph.out();
    for (int edge = out.start(constraints.source()); edge < out.end(constraints.source()); edge++) {
      int link = Network.linkOf(out.arc(edge));
      if (finishedLinks.has(link)) {
        conflicts.links().add(link);
      }
    }
    return secondPaths.search(
        Costs.sum(first.cost(), firstRemaining.costLeft(first.node())),
        first.hops() + firstRemaining.hopsLeft(first.node()),
        first.leastExcesses(),
        constraints.togetherBps() - bandwidth);
  }

  /** Offers the first path with its second paths, if it is whole, and says whether it was. */
  private boolean complete(PairConstraints constraints, PairGoal goal) {
    if (!first.hasArrived()) {
      return false;
    }
    Path path = first.path();
    for (Path secondPath : secondPaths.found()) {
      offer(new Pair(path, secondPath), goal);
    }
    if (goal.wantsDominated()) {
      long bandwidth = constraints.togetherBps() - first.bandwidth();
      StampedIntSet excluded = conflicts.links();
      IntPredicate usable =
          arc -> !excluded.has(Network.linkOf(arc)) && remaining.bandwidth(arc) >= bandwidth;
      secondRemaining.measure(constraints, usable);
      second.start(first.cost(), first.hops(), first.leastExcesses(), usable);
      boolean deeper = true;
      while (!goal.wanted().isEmpty() && second.advance(deeper)) {
        deeper = !second.hasArrived();
        if (!deeper) {
          offer(new Pair(path, second.path()), goal);
        }
      }
    }
    return true;
  }

  private void offerFlow(Pair pair, PairConstraints constraints, PairGoal goal) {
    Path a = pair.first();
    Path b = pair.second();
    boolean narrow = a.bandwidthBps() + b.bandwidthBps() < constraints.togetherBps();
    flowsAreNarrow |= narrow;
    if (Math.max(a.hops(), b.hops()) <= constraints.maxHops()
        && Math.max(a.delayNs(), b.delayNs()) <= constraints.maxDelayNs()
        && !narrow
        && conflicts.isDisjoint(pair)) {
      offer(pair, goal);
    }
  }

  private void offer(Pair pair, PairGoal goal) {
    CostHopsBox point = point(graph, pair);
    for (CostHopsBox box : goal.wanted()) {
      if (box.holds(point.cost(), point.hops())) {
        goal.accept(pair, point);
        return;
      }
    }
  }
}
