package io.altpath.daemon.routing.explain;

import com.google.common.collect.Iterables;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The class's order of the best feasible paths between two nodes, in words. */
final class RankExplainer {
  private final TrafficClass wanted;
  private final Route route;

  /**
   * Ranks as many paths as a route may have.
   *
   * @param kept the thresholds of the table in use, which stay for its period, or null
   */
  RankExplainer(
      Network network,
      TrafficClass wanted,
      int from,
      int to,
      @Nullable Map<Objective, Threshold> kept,
      Solver solver) {
    TrafficClass.Builder all = wanted.toBuilder().paths(TrafficClass.MAX_PATHS).protect(Set.of());
    Route fresh = solver.route(network, all.build(), from, to);
    this.wanted = wanted;
    this.route =
        kept == null || kept.isEmpty() || kept.equals(fresh.thresholds())
            ? fresh
            : solver.route(network, all.thresholds(kept).build(), from, to);
  }

  Map<Objective, Threshold> thresholds() {
    return route.thresholds();
  }

  @Nullable Path best() {
    return route.paths().isEmpty() ? null : route.paths().get(0);
  }

  /** Returns the ranked path that has the same objectives, and so the same region, or null. */
  @Nullable Path tieOf(Path path) {
    int rank = rank(path);
    return rank == 0 ? null : route.paths().get(rank - 1);
  }

  /** Returns the place of a feasible path from 1, or 0. */
  int rank(Path path) {
    return 1
        + Iterables.indexOf(
            route.paths(),
            other ->
                wanted.objectives().stream()
                    .allMatch(each -> exact(each, other) == exact(each, path)));
  }

  /** Says where a feasible path stands. */
  String describe(Path path) {
    Path tie = tieOf(path);
    String place =
        tie != null
            ? (rank(path) == 1
                    ? "it ranks first"
                    : "it is number " + rank(path) + " in the ranking")
                + ", in region "
                + tie.region()
            : wanted.acceptableOnly() && !isAcceptable(path)
                ? "it is in region D, which the class drops"
                : "it ranks after the first " + route.paths().size();
    return place
        + ": "
        + join(each -> EnumWords.of(each) + " " + figure(each, path) + againstThreshold(each, path))
        + (route.truncated()
            ? "; the search ran out of budget, so the ranking may be incomplete"
            : "");
  }

  /** Sets a path's objectives against those of the path in use. */
  String compare(Path path, Path inUse) {
    return join(
        each -> EnumWords.of(each) + " " + figure(each, path) + " against " + figure(each, inUse));
  }

  private boolean isAcceptable(Path path) {
    return thresholds().entrySet().stream()
        .allMatch(each -> value(each.getKey(), path) <= each.getValue().acceptable());
  }

  private String againstThreshold(Objective objective, Path path) {
    Threshold threshold = thresholds().get(objective);
    if (threshold == null) {
      return "";
    }
    double value = value(objective, path);
    return value <= threshold.requested()
        ? " is within the requested " + number(threshold.requested())
        : value <= threshold.acceptable()
            ? " is over the requested " + number(threshold.requested())
            : " is over the acceptable " + number(threshold.acceptable());
  }

  private String join(Function<Objective, String> words) {
    return wanted.objectives().stream().map(words).collect(Collectors.joining(", "));
  }

  private String figure(Objective objective, Path path) {
    return number(value(objective, path));
  }

  private double value(Objective objective, Path path) {
    return switch (objective) {
      case COST -> path.cost(wanted.cost());
      case HOPS -> path.hops();
      case DELAY -> Units.ms(path.delayNs());
    };
  }

  private long exact(Objective objective, Path path) {
    return switch (objective) {
      case COST -> path.costUnits(wanted.cost());
      case HOPS -> path.hops();
      case DELAY -> path.delayNs();
    };
  }

  private static String number(double value) {
    return new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
