package io.altpath.search.splitting;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.SplitRules.Disjoint;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.NoPath.Reason;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.Bans;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Marks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.nopath.Phrases;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Says why two nodes that a path joins have no pair, by lifting one need at a time. */
final class PairObstacles {
  private final Network network;
  private final PairSearch search;
  private final Budget budget;
  private final Conflicts conflicts;
  private final Bans bans;
  private final Frontier flood;

  /** Takes a search of a class's graph, and the same graph with no weights. */
  PairObstacles(PairSearch search, SearchGraph unweighed, Disjoint disjoint, Budget budget) {
    this.network = unweighed.network();
    this.search = search;
    this.budget = budget;
    conflicts = new Conflicts(unweighed, disjoint);
    bans = new Bans(new Marks(unweighed.nodes()), conflicts.links());
    flood = new Frontier(unweighed, budget);
  }

  /** Explains a search that ended, within its budget, with no pair. */
  NoPath explain(Needs needs) {
    String ends =
        " from " + network.node(needs.source()).id() + " to " + network.node(needs.target()).id();
    Risk cut = cut(needs);
    if (cut != null) {
      return new NoPath(Reason.CUT, "every path" + ends + " uses " + Phrases.risk(cut, network));
    }
    String noTwo = "no two disjoint paths" + ends;
    Needs anyWidth = needs.withTogether(0);
    Pair pair = best(anyWidth, (n, p) -> n.withTogether(together(p) + 1));
    if (pair != null) {
      return new NoPath(
          Reason.BANDWIDTH,
          "%s have %s of bandwidth together; the most found is %s"
              .formatted(
                  noTwo,
                  Phrases.bandwidth(needs.togetherBps()),
                  Phrases.bandwidth(together(pair))));
    }
    return delayOrHops(anyWidth, noTwo);
  }

  private NoPath delayOrHops(Needs needs, String noTwo) {
    String delayBound = " the delay bound of " + Phrases.delay(needs.maxDelayNs());
    String hopBound = " the hop bound of " + needs.maxHops();
    boolean timed = needs.maxDelayNs() != TrafficClass.ANY_DELAY;
    Needs anyDelay = needs.withMaxDelay(TrafficClass.ANY_DELAY);
    Pair pair = timed ? best(anyDelay, Needs::fasterThan) : null;
    if (pair != null) {
      String needed = Phrases.delay(pair.greatestDelayNs());
      return new NoPath(
          Reason.DELAY, noTwo + " meet" + delayBound + "; the fastest two found need " + needed);
    }
    BiFunction<Needs, Pair, Needs> shorter = (n, p) -> n.withMaxHops(longest(p) - 1);
    pair = best(needs.withMaxHops(TrafficClass.ANY_HOPS), shorter);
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

  private @Nullable Risk cut(Needs needs) {
    budget.openAside();
    conflicts.links().clear();
    floods(needs);
    int[] arcs = new int[network.nodes().size()];
    int hops = flood.labels().trace(flood.first(needs.target()), arcs);
    return conflicts.unavoidable(Path.of(network, arcs, hops, null), () -> floods(needs));
  }

  private boolean floods(Needs needs) {
    int any = TrafficClass.ANY_HOPS;
    flood.grow(needs.source(), any, TrafficClass.ANY_DELAY, any, bans);
    return flood.reaches(needs.target());
  }

  private @Nullable Pair best(Needs needs, BiFunction<Needs, Pair, Needs> beyond) {
    budget.openAside();
    search.corridor().open(needs.source(), needs.target());
    Pair any = search.find(needs, Corner.ALL);
    return any == null ? null : search.improve(any, needs, Corner.ALL, beyond);
  }

  private static long together(Pair pair) {
    return pair.first().bandwidthBps() + pair.second().bandwidthBps();
  }

  private static int longest(Pair pair) {
    return Math.max(pair.first().hops(), pair.second().hops());
  }
}
