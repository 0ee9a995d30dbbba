package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.Choice;
import io.altpath.daemon.routing.table.Finding;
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
record Search(Question question, Predicate<Path> eligible, Solver solver) {
  private static final NoPath NONE_ELIGIBLE =
      new NoPath(NoPath.Reason.UNACCEPTABLE, "none of the paths found is eligible");

  /** Uses what sits out a hold-down only if nothing else reaches the destination. */
  Finding run() {
    Snapshot snapshot = question.snapshot();
    Choice settled = choose(snapshot.settled());
    Choice choice =
        settled.path() == null && snapshot.heldDown() > 0 ? choose(snapshot.network()) : settled;
    return new Finding(choice.asComputed(), settled.noPath(), snapshot);
  }

  private Choice choose(Network network) {
    TrafficClass needs = question.needs().needs();
    SplitRules rules = question.needs().split();
    if (rules == null) {
      return onePath(network, needs);
    }
    Split split = solver.split(network, needs, rules, question.from(), question.to());
    for (Split.Candidate candidate : split.candidates()) {
      Pair pair = candidate.pair();
      if (eligible.test(pair.first()) && eligible.test(pair.second())) {
        return Choice.listed(pair.first(), pair.second(), 0);
      }
    }
    return mostOf(network, needs, rules);
  }

  /** With no pair that carries all: one path that does, or else whatever still carries some. */
  private Choice mostOf(Network network, TrafficClass needs, SplitRules rules) {
    TrafficClass some = question.needs().eachPath();
    Choice whole = onePath(network, needs.bandwidthBps() == 0 ? some : needs);
    if (whole.path() != null || needs.bandwidthBps() == 0) {
      return whole;
    }
    Choice best = onePath(network, some);
    for (Split.Candidate candidate :
        solver.split(network, some, rules, question.from(), question.to()).candidates()) {
      Pair pair = candidate.pair();
      Choice both = Choice.listed(pair.first(), pair.second(), 0);
      if (eligible.test(pair.first())
          && eligible.test(pair.second())
          && both.bandwidthBps(network) > best.bandwidthBps(network)) {
        best = both;
      }
    }
    return best;
  }

  private Choice onePath(Network network, TrafficClass needs) {
    Route route = solver.route(network, needs, question.from(), question.to());
    return Stream.concat(route.paths().stream(), route.backups().stream())
        .filter(eligible)
        .findFirst()
        .map(path -> Choice.listed(path, null, 0))
        .orElseGet(() -> Choice.none(route.noPath() == null ? NONE_ELIGIBLE : route.noPath()));
  }
}
