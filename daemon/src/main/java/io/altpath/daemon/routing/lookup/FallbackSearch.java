package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.CachedSearch;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RelativeBounds;
import io.altpath.daemon.routing.table.RouteTable;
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
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers a lookup that no table can. */
record FallbackSearch(ResolvedLookup lookup, Predicate<Path> eligible, Solver solver) {
  private static final NoPath NONE_ELIGIBLE =
      new NoPath(NoPath.Reason.UNACCEPTABLE, "none of the paths found is eligible");

  /** Uses what sits out a hold-down only if nothing else reaches the destination. */
  CachedSearch run() {
    Snapshot snapshot = lookup.snapshot();
    SelectedPath encodedAnew = listedWithNewSegments();
    SelectedPath settled = encodedAnew != null ? encodedAnew : select(snapshot.settled());
    SelectedPath selected =
        settled.path() == null && snapshot.heldDown() > 0 ? select(snapshot.network()) : settled;
    return new CachedSearch(selected.asComputed(), settled.noPath(), snapshot);
  }

  /** A change of the IGP makes every list stale, but most listed paths still fit under another. */
  private @Nullable SelectedPath listedWithNewSegments() {
    RouteTable table = lookup.table();
    NamedClass wanted = lookup.namedClass();
    if (table == null || !wanted.trafficClass().limitsSegments()) {
      return null;
    }
    Snapshot now = lookup.snapshot();
    UnaryOperator<Path> encode =
        path -> solver.withSegments(Objects.requireNonNull(path.in(now.settled())));
    SelectedPath listed =
        table.select(
            lookup.destination(),
            now,
            wanted.withoutSegmentLimit(),
            path ->
                encode.apply(path).isUsable(now.settled(), wanted.trafficClass())
                    && eligible.test(path));
    return listed == null
            || listed.path() == null
            || table.check(lookup.destination(), listed, now, true) != RelativeBounds.Verdict.MET
        ? null
        : SelectedPath.listed(encode.apply(listed.path()), null, 0);
  }

  private SelectedPath select(Network network) {
    TrafficClass trafficClass = lookup.namedClass().trafficClass();
    SplitRules rules = lookup.namedClass().split();
    if (rules == null) {
      return onePath(network, trafficClass);
    }
    Split split = solver.split(network, trafficClass, rules, lookup.from(), lookup.to());
    for (Split.Candidate candidate : split.candidates()) {
      Pair pair = candidate.pair();
      if (eligible.test(pair.first()) && eligible.test(pair.second())) {
        return SelectedPath.listed(pair.first(), pair.second(), 0);
      }
    }
    return widestRemaining(network, trafficClass, rules);
  }

  /** With no pair that carries all: one path that does, or else whatever still carries some. */
  private SelectedPath widestRemaining(
      Network network, TrafficClass trafficClass, SplitRules rules) {
    TrafficClass anyBandwidth = lookup.namedClass().eachPath();
    SelectedPath whole =
        onePath(network, trafficClass.bandwidthBps() == 0 ? anyBandwidth : trafficClass);
    if (whole.path() != null || trafficClass.bandwidthBps() == 0) {
      return whole;
    }
    SelectedPath best = onePath(network, anyBandwidth);
    for (Split.Candidate candidate :
        solver.split(network, anyBandwidth, rules, lookup.from(), lookup.to()).candidates()) {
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

  private SelectedPath onePath(Network network, TrafficClass trafficClass) {
    Route route = solver.route(network, trafficClass, lookup.from(), lookup.to());
    return Stream.concat(route.paths().stream(), route.backups().stream())
        .filter(eligible)
        .findFirst()
        .map(path -> SelectedPath.listed(path, null, 0))
        .orElseGet(
            () -> SelectedPath.none(route.noPath() == null ? NONE_ELIGIBLE : route.noPath()));
  }
}
