package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.SplitRules.Disjoint;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Marks;
import io.altpath.search.core.SearchGraph;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Offers a goal the disjoint pairs that it wants, by branch and bound.
 *
 * <p>The lightest flows come first. They are usually the answer, and their bounds then prove it. If
 * not, one path is built arc by arc, for as long as the bounds allow it and a partner for it is
 * left. The search is exact unless the budget runs out.
 */
final class PairSearch {
  private static final long[] NO_EXCESS = new long[PairLowerBounds.MAX_BOUNDS];

  private final SearchGraph graph;
  private final Budget budget;
  private final Corridor corridor;
  private final Reach reach;
  private final Reach firstReach;
  private final Reach secondReach;
  private final PairLowerBounds outlook;
  private final Conflicts conflicts;
  private final Partners partners;
  private final Marks finishedLinks;
  private final PathWalk first;
  private final PathWalk second;
  private boolean flowsAreNarrow;

  PairSearch(SearchGraph graph, Disjoint disjoint, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    corridor = new Corridor(graph, budget);
    reach = new Reach(graph, corridor);
    outlook = new PairLowerBounds(graph, corridor, budget, disjoint == Disjoint.LINK);
    conflicts = new Conflicts(graph, disjoint);
    partners = new Partners(graph, corridor, reach, outlook, budget, conflicts.links());
    finishedLinks = new Marks(graph.links());
    firstReach = new Reach(graph, corridor);
    first = new PathWalk(graph, corridor, firstReach, outlook, budget);
    secondReach = new Reach(graph, corridor);
    second = new PathWalk(graph, corridor, secondReach, outlook, budget);
  }

  static Corner point(SearchGraph graph, Pair pair) {
    return new Corner(Costs.sum(graph.cost(pair.first()), graph.cost(pair.second())), pair.hops());
  }

  Corridor corridor() {
    return corridor;
  }

  /** Searches the corridor, and leaves it holding at least the pairs that the goal keeps. */
  void run(Needs needs, PairGoal goal) {
    if (!budget.isSpent() && survey(needs, goal)) {
      reach.measure(needs, arc -> true);
      if (isWorthBranching(needs)) {
        branch(needs, goal);
      }
    }
  }

  /**
   * Finds the front. Gaps that the flows leave open are closed one hop count at a time, since the
   * bounds for one corner leave a far narrower corridor than those for all.
   */
  PairFront front(Needs needs) {
    PairFront front = new PairFront();
    List<Corner> gaps = survey(needs, front) ? outlook.open() : List.of();
    int size = corridor.size();
    for (Corner gap : gaps) {
      int hops = gap.hops();
      while (hops > 0) {
        front.focusOn(hops);
        run(needs, front);
        corridor.widenTo(size);
        Corner cheapest = front.cheapestWithin(hops);
        hops = cheapest == null || cheapest.cost() > gap.cost() ? 0 : cheapest.hops() - 1;
      }
    }
    return front;
  }

  /** Returns any pair of the corridor in a corner, and leaves the corridor as it was. */
  @Nullable Pair find(Needs needs, Corner corner) {
    int size = corridor.size();
    FirstPair goal = new FirstPair(corner);
    run(needs, goal);
    corridor.widenTo(size);
    return goal.found();
  }

  /** Asks for ever more than the best pair so far gives, until no pair in a corner has it. */
  Pair improve(Pair start, Needs needs, Corner corner, BiFunction<Needs, Pair, Needs> beyond) {
    int size = corridor.size();
    Pair best = start;
    Pair better = start;
    while (better != null) {
      best = better;
      FirstPair goal = new FirstPair(corner);
      run(beyond.apply(needs, best), goal);
      better = goal.found();
    }
    corridor.widenTo(size);
    return best;
  }

  private boolean survey(Needs needs, PairGoal goal) {
    flowsAreNarrow = false;
    reach.narrow(needs);
    return outlook.survey(needs, goal, pair -> offerFlow(pair, needs, goal));
  }

  /**
   * Branching would meet a risk that every path shares, or the want of a path with half the
   * bandwidth, again at the end of each of countless beginnings. So those are looked for first.
   */
  private boolean isWorthBranching(Needs needs) {
    int source = corridor.source();
    if (!reach.arrives(source, 0, 0)) {
      return false;
    }
    long cost = reach.costLeft(source);
    int hops = reach.hopsLeft(source);
    conflicts.links().clear();
    return partners.search(cost, hops, NO_EXCESS, needs.halfBps())
        && conflicts.unavoidable(
                partners.found().get(0), () -> partners.search(cost, hops, NO_EXCESS, 0))
            == null;
  }

  /**
   * Either path of a pair could be the one that is walked, so one is chosen. If bandwidth is what
   * the flows lack, it is the wider, and its last arc is fixed first: both leave it fewer choices.
   * Otherwise it is the one whose first arc is tried first.
   */
  private void branch(Needs needs, PairGoal goal) {
    if (!flowsAreNarrow) {
      walk(needs, goal, 0, NONE);
      return;
    }
    long half = needs.halfBps();
    Adjacency in = graph.in();
    for (int edge = in.start(needs.target()); edge < in.end(needs.target()); edge++) {
      if (corridor.has(in.arc(edge)) && reach.bandwidth(in.arc(edge)) >= half) {
        walk(needs, goal, half, in.arc(edge));
      }
    }
  }

  private void walk(Needs needs, PairGoal goal, long bandwidth, int lastArc) {
    IntPredicate usable =
        arc ->
            reach.bandwidth(arc) >= bandwidth
                && (lastArc == NONE
                    || arc == lastArc
                    || graph.network().head(arc) != needs.target());
    firstReach.measure(needs, usable);
    finishedLinks.clear();
    first.start(reach.costLeft(needs.source()), reach.hopsLeft(needs.source()), NO_EXCESS, usable);
    boolean deeper = true;
    while (!goal.wanted().isEmpty() && first.advance(deeper)) {
      if (first.hops() == 1 && lastArc == NONE) {
        finishedLinks.add(Network.linkOf(first.arcs()[0]));
      }
      deeper = hasPartner(needs, lastArc) && !complete(needs, goal);
    }
  }

  private boolean hasPartner(Needs needs, int lastArc) {
    conflicts.banBeside(first.arcs(), first.hops(), needs.target());
    long bandwidth = first.bandwidth();
    if (lastArc != NONE) {
      conflicts.links().add(Network.linkOf(lastArc));
      bandwidth = Math.min(bandwidth, reach.bandwidth(lastArc));
    }
    // Every pair with a first arc that was tried earlier has been seen, the other way round.
    Adjacency out = graph.out();
    for (int edge = out.start(needs.source()); edge < out.end(needs.source()); edge++) {
      int link = Network.linkOf(out.arc(edge));
      if (finishedLinks.has(link)) {
        conflicts.links().add(link);
      }
    }
    return partners.search(
        Costs.sum(first.cost(), firstReach.costLeft(first.node())),
        first.hops() + firstReach.hopsLeft(first.node()),
        first.hopefulExcesses(),
        needs.togetherBps() - bandwidth);
  }

  /** Offers the first path with its partners, if it is whole, and says whether it was. */
  private boolean complete(Needs needs, PairGoal goal) {
    if (!first.hasArrived()) {
      return false;
    }
    Path path = first.path();
    for (Path partner : partners.found()) {
      offer(new Pair(path, partner), goal);
    }
    if (goal.wantsDominated()) {
      long bandwidth = needs.togetherBps() - first.bandwidth();
      Marks banned = conflicts.links();
      IntPredicate usable =
          arc -> !banned.has(Network.linkOf(arc)) && reach.bandwidth(arc) >= bandwidth;
      secondReach.measure(needs, usable);
      second.start(first.cost(), first.hops(), first.hopefulExcesses(), usable);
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

  private void offerFlow(Pair pair, Needs needs, PairGoal goal) {
    Path a = pair.first();
    Path b = pair.second();
    boolean narrow = a.bandwidthBps() + b.bandwidthBps() < needs.togetherBps();
    flowsAreNarrow |= narrow;
    if (Math.max(a.hops(), b.hops()) <= needs.maxHops()
        && Math.max(a.delayNs(), b.delayNs()) <= needs.maxDelayNs()
        && !narrow
        && conflicts.isDisjoint(pair)) {
      offer(pair, goal);
    }
  }

  private void offer(Pair pair, PairGoal goal) {
    Corner point = point(graph, pair);
    for (Corner corner : goal.wanted()) {
      if (corner.holds(point.cost(), point.hops())) {
        goal.accept(pair, point);
        return;
      }
    }
  }
}
