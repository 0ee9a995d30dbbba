package io.altpath.solver;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Region;
import io.altpath.solver.BruteForce.Point;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Regions, distances and automatic thresholds, written straight from their definitions. */
final class ReferenceOrder {
  record Rank(Region region, double distance, long[] values) {}

  /** For each number of objectives, which of them each region misses. */
  private static final List<List<String>> MISSES =
      List.of(
          List.of("-", "x"),
          List.of("--", "-x", "x-", "xx"),
          List.of("---", "--x", "-x-", "x--", "-xx", "x-x", "xx-", "xxx"));

  static final Comparator<Rank> ORDER =
      Comparator.comparing(Rank::region)
          .thenComparing(Rank::distance)
          .thenComparing(Rank::values, Arrays::compare);

  private final List<Objective> objectives;
  private final Map<Objective, double[]> thresholds = new EnumMap<>(Objective.class);

  /** Takes the Pareto front of each destination that has one. */
  ReferenceOrder(TrafficClass rules, List<List<Point>> fronts) {
    objectives = rules.objectives();
    double n = fronts.size();
    long low = fronts.stream().mapToLong(f -> f.get(0).cost()).sum();
    long high = fronts.stream().mapToLong(f -> f.get(f.size() - 1).cost()).sum();
    double hops = Math.ceil(fronts.stream().mapToInt(f -> f.get(f.size() - 1).hops()).sum() / n);
    int slack = rules.hopSlack() == TrafficClass.ANY_HOPS ? 6 : rules.hopSlack();
    thresholds.put(
        Objective.COST, new double[] {(3 * low + high) / (4 * n), (low + 3 * high) / (4 * n)});
    thresholds.put(Objective.HOPS, new double[] {hops + 1, Math.max(hops + 1, hops + slack - 1)});
    rules
        .thresholds()
        .forEach(
            (objective, fixed) -> {
              double unit =
                  List.of(Costs.unitsInOne(rules.cost()), 1.0, 1e6).get(objective.ordinal());
              thresholds.put(
                  objective,
                  new double[] {times(fixed.requested(), unit), times(fixed.acceptable(), unit)});
            });
  }

  long[] values(long cost, int hops, long delay) {
    long[] all = {cost, hops, delay};
    return objectives.stream().mapToLong(objective -> all[objective.ordinal()]).toArray();
  }

  Rank rank(long[] values, List<long[]> rivals) {
    StringBuilder misses = new StringBuilder();
    boolean acceptable = true;
    double distance = 0;
    double excess = 0;
    for (int i = 0; i < values.length; i++) {
      int column = i;
      double ideal = rivals.stream().mapToLong(other -> other[column]).min().orElseThrow();
      double[] level = thresholds.get(objectives.get(i));
      boolean missed = values[i] > level[0];
      double from = missed ? level[0] : ideal;
      double to = missed ? level[1] : level[0];
      misses.append(missed ? 'x' : '-');
      acceptable &= values[i] <= level[1];
      distance = Math.max(distance, to > from ? (values[i] - from) / (to - from) : 0);
      excess = Math.max(excess, ideal > 0 ? (values[i] - ideal) / ideal : 0);
    }
    if (!acceptable) {
      return new Rank(Region.D, excess, values);
    }
    int position = MISSES.get(values.length - 1).indexOf(misses.toString());
    return new Rank(
        misses.indexOf("-") < 0 ? Region.C : Region.values()[position], distance, values);
  }

  private static double times(double value, double unit) {
    return BigDecimal.valueOf(value).multiply(BigDecimal.valueOf(unit)).doubleValue();
  }
}
