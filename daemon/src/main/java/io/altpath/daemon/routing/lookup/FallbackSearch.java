package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.CachedSearch;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.graph.Network;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.route.Split;
import io.altpath.solver.Solver;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Answers a lookup that no table can. */
record FallbackSearch(ResolvedLookup question, Predicate<Path> eligible, Solver solver) {
  private static final NoPath NONE_ELIGIBLE =
      new NoPath(NoPath.Reason.UNACCEPTABLE, "none of the paths found is eligible");

  /** Uses what sits out a hold-down only if nothing else reaches the destination. */
  CachedSearch run() {
    Snapshot snapshot = question.snapshot();
    SelectedPath settled = choose(snapshot.settled());
    SelectedPath choice =
        settled.path() == null && snapshot.heldDown() > 0 ? choose(snapshot.network()) : settled;
    return new CachedSearch(choice.asComputed(), settled.noPath(), snapshot);
  }

  private SelectedPath choose(Network network) {
    TrafficClass needs = question.namedClass().trafficClass();
    SplitRules rules = question.namedClass().split();
    if (rules == null) {
      return onePath(network, needs);
    }
    Split split = solver.split(network, needs, rules, question.from(), question.to());
    for (Split.Candidate candidate : split.candidates()) {
      Pair pair = candidate.pair();
      if (eligible.test(pair.first()) && eligible.test(pair.second())) {
        return SelectedPath.listed(pair.first(), pair.second(), 0);
      }
    }
    return mostOf(network, needs, rules);
  }

  /** With no pair that carries all: one path that does, or else whatever still carries some. */
  private SelectedPath mostOf(Network network, TrafficClass needs, SplitRules rules) {
    TrafficClass some = question.namedClass().eachPath();
    SelectedPath whole = onePath(network, needs.bandwidthBps() == 0 ? some : needs);
    if (whole.path() != null || needs.bandwidthBps() == 0) {
      return whole;
    }
    SelectedPath best = onePath(network, some);
    for (Split.Candidate candidate :
        solver.split(network, some, rules, question.from(), question.to()).candidates()) {
      Pair pair = candidate.pair();
      SelectedPath both = SelectedPath.listed(pair.first(), pair.second(), 0);
      if (eligible.test(pair.first())
          && eligible.test(pair.second())
          && both.bandwidthBps(network) > best.bandwidthBps(network)) {
        best = both;
      }
    }
    return best;
  }

  private SelectedPath onePath(Network network, TrafficClass needs) {
    Route route = solver.route(network, needs, question.from(), question.to());
    return Stream.concat(route.paths().stream(), route.backups().stream())
        .filter(eligible)
        .findFirst()
        .map(path -> SelectedPath.listed(path, null, 0))
        .orElseGet(
            () -> SelectedPath.none(route.noPath() == null ? NONE_ELIGIBLE : route.noPath()));
  }
}
