package io.altpath.search.splitting;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.SplitRules.Disjoint;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.NoPath.Reason;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.nopath.Phrases;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Says why two nodes that a path joins have no pair, by lifting one constraint at a time. */
final class NoPairExplainer {
  private final Network network;
  private final PairSearch search;
  private final Budget budget;
  private final Conflicts conflicts;
  private final Exclusions exclusions;
  private final Frontier reachability;

  /** Takes a search of a class's graph, and the same graph with no weights. */
  NoPairExplainer(PairSearch search, SearchGraph unweighed, Disjoint disjoint, Budget budget) {
    this.network = unweighed.network();
    this.search = search;
    this.budget = budget;
    conflicts = new Conflicts(unweighed, disjoint);
    exclusions = new Exclusions(new StampedIntSet(unweighed.nodes()), conflicts.links());
    reachability = new Frontier(unweighed, budget);
  }

  /** Explains a search that ended, within its budget, with no pair. */
  NoPath explain(PairConstraints constraints) {
    String ends =
        " from "
            + network.node(constraints.source()).id()
            + " to "
            + network.node(constraints.target()).id();
    Risk cut = cut(constraints);
    if (cut != null) {
      return new NoPath(Reason.CUT, "every path" + ends + " uses " + Phrases.risk(cut, network));
    }
    String noTwo = "no two disjoint paths" + ends;
    PairConstraints anyWidth = constraints.withTogether(0);
    Pair pair = best(anyWidth, (n, p) -> n.withTogether(together(p) + 1));
    if (pair != null) {
      return new NoPath(
          Reason.BANDWIDTH,
          "%s have %s of bandwidth together; the most found is %s"
              .formatted(
                  noTwo,
                  Phrases.bandwidth(constraints.togetherBps()),
                  Phrases.bandwidth(together(pair))));
    }
    return delayOrHops(anyWidth, noTwo);
  }

  private NoPath delayOrHops(PairConstraints constraints, String noTwo) {
    String delayBound = " the delay bound of " + Phrases.delay(constraints.maxDelayNs());
    String hopBound = " the hop bound of " + constraints.maxHops();
    boolean timed = constraints.maxDelayNs() != TrafficClass.ANY_DELAY;
    PairConstraints anyDelay = constraints.withMaxDelay(TrafficClass.ANY_DELAY);
    Pair pair = timed ? best(anyDelay, PairConstraints::fasterThan) : null;
    if (pair != null) {
      String needed = Phrases.delay(pair.greatestDelayNs());
      return new NoPath(
          Reason.DELAY, noTwo + " meet" + delayBound + "; the fastest two found need " + needed);
    }
    BiFunction<PairConstraints, Pair, PairConstraints> shorter =
        (n, p) -> n.withMaxHops(longest(p) - 1);
    pair = best(constraints.withMaxHops(TrafficClass.ANY_HOPS), shorter);
    if (pair != null) {
      return new NoPath(
          Reason.HOPS,
          "%s meet%s, which counts the hop slack; the shortest two found need %d hops"
              .formatted(noTwo, hopBound, longest(pair)));
    }
    pair = timed ? best(anyDelay.withMaxHops(TrafficClass.ANY_HOPS), shorter) : null;
    if (pair != null) {
      return new NoPath(
          Reason.HOPS,
          "%s meet%s and%s; the shortest two found need %d hops and %s"
              .formatted(
                  noTwo,
                  hopBound,
                  delayBound,
                  longest(pair),
                  Phrases.delay(pair.greatestDelayNs())));
    }
    return new NoPath(
        Reason.CUT,
        noTwo + (budget.isSpent() ? " meet the bounds" : " exist: any two share an SRLG"));
  }

  private @Nullable Risk cut(PairConstraints constraints) {
    budget.openOptional();
    conflicts.links().clear();
    isReachable(constraints);
    int[] arcs = new int[network.nodes().size()];
    int hops = reachability.labels().trace(reachability.first(constraints.target()), arcs);
    return conflicts.unavoidable(
        Path.of(network, arcs, hops, null), () -> isReachable(constraints));
  }

  private boolean isReachable(PairConstraints constraints) {
    int any = TrafficClass.ANY_HOPS;
    reachability.grow(constraints.source(), any, TrafficClass.ANY_DELAY, any, exclusions);
    return reachability.reaches(constraints.target());
  }

  private @Nullable Pair best(
      PairConstraints constraints, BiFunction<PairConstraints, Pair, PairConstraints> beyond) {
    budget.openOptional();
    search.candidateArcs().open(constraints.source(), constraints.target());
    Pair any = search.find(constraints, CostHopsBox.ALL);
    return any == null ? null : search.improve(any, constraints, CostHopsBox.ALL, beyond);
  }

  private static long together(Pair pair) {
    return pair.first().bandwidthBps() + pair.second().bandwidthBps();
  }

  private static int longest(Pair pair) {
    return Math.max(pair.first().hops(), pair.second().hops());
  }
}
