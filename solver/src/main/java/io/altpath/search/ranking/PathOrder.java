package io.altpath.search.ranking;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Region;
import io.altpath.search.segments.FigureOrder;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The order of Clímaco, Craveirinha and Pascoal, "An automatic reference point-like approach for
 * dealing with a multicriteria teletraffic routing model": by priority region, then by weighted
 * Chebyshev distance to the region's corner, then by the objectives in turn.
 *
 * <p>The order is monotone: lowering any figure of a path never moves it back. Searches rely on it.
 */
@SuppressWarnings(
    "EnumOrdinal") // Regions are declared in their order, and scores are never stored.
public final class PathOrder implements FigureOrder {
  private static final Region[] REGIONS = Region.values();
  private static final int REGION_SHIFT = 59;

  /** The most hops over which rounding is expected to add up when a threshold is fixed. */
  private static final int USUAL_HOPS = 16;

  private final TrafficClass trafficClass;
  private final Objective[] tieOrder;
  private final boolean ranksDelay;
  private final long[] regionsByMisses = new long[8];
  private final ObjectiveScale cost = new ObjectiveScale();
  private final ObjectiveScale hops = new ObjectiveScale();
  private final ObjectiveScale delay = new ObjectiveScale();
  private Calibration calibration;

  public PathOrder(TrafficClass trafficClass) {
    this.trafficClass = trafficClass;
    List<Objective> objectives = trafficClass.objectives();
    Set<Objective> inTurn = new LinkedHashSet<>(objectives);
    inTurn.add(Objective.COST);
    inTurn.add(Objective.HOPS);
    tieOrder = inTurn.toArray(new Objective[0]);
    ranksDelay = objectives.contains(Objective.DELAY);
    nameRegions(objectives);
    calibration = calibrationOf(new ThresholdAverages());
    restore(calibration);
    setIdeal(0, 0, 0);
  }

  /** Whether some objective's threshold must come from {@link #calibrate}. */
  public boolean isAutomatic() {
    return isAutomatic(Objective.COST) || isAutomatic(Objective.HOPS);
  }

  /**
   * Sets the thresholds that the class leaves out. With nothing to average, any value meets them.
   */
  public void calibrate(ThresholdAverages averages) {
    restore(calibrationOf(averages));
  }

  /** Returns the thresholds in force, fixed or automatic. */
  public Map<Objective, Threshold> thresholds() {
    return calibration.thresholds();
  }

  boolean ranksDelay() {
    return ranksDelay;
  }

  Calibration calibration() {
    return calibration;
  }

  /** Puts earlier thresholds of the same class back in force. */
  void restore(Calibration earlier) {
    calibration = earlier;
    cost.set(earlier.scaled(Objective.COST));
    hops.set(earlier.scaled(Objective.HOPS));
    delay.set(earlier.scaled(Objective.DELAY));
  }

  /** Sets the ideal point, which differs for each pair of nodes. */
  public void setIdeal(long leastCost, int fewestHops, long leastDelayNs) {
    cost.setIdeal(leastCost);
    hops.setIdeal(fewestHops);
    delay.setIdeal(leastDelayNs);
  }

  /** Packs the region and the distance into one number. Lower is better. */
  @Override
  public long score(long costUnits, int hopCount, long delayNs) {
    if (cost.rejects(costUnits) || hops.rejects(hopCount) || delay.rejects(delayNs)) {
      long distance = Math.max(bits(cost.excess(costUnits)), bits(hops.excess(hopCount)));
      distance = ranksDelay ? Math.max(distance, bits(delay.excess(delayNs))) : distance;
      return (long) Region.D.ordinal() << REGION_SHIFT | Math.max(0, distance);
    }
    int misses = (cost.misses(costUnits) ? 1 : 0) | (hops.misses(hopCount) ? 2 : 0);
    long distance = Math.max(bits(cost.distance(costUnits)), bits(hops.distance(hopCount)));
    if (ranksDelay) {
      misses |= delay.misses(delayNs) ? 4 : 0;
      distance = Math.max(distance, bits(delay.distance(delayNs)));
    }
    return regionsByMisses[misses] | Math.max(0, distance);
  }

  public static Region region(long score) {
    return REGIONS[(int) (score >> REGION_SHIFT)];
  }

  /** Settles equal scores: given one path's figures less another's, is negative if it wins. */
  @Override
  public long tieBreak(long costGap, int hopGap, long delayGap) {
    for (Objective objective : tieOrder) {
      long gap =
          objective == Objective.COST ? costGap : objective == Objective.HOPS ? hopGap : delayGap;
      if (gap != 0) {
        return gap;
      }
    }
    return 0;
  }

  /** The bits of doubles above zero are in the order of their values. */
  private static long bits(double distance) {
    return Double.doubleToRawLongBits(distance) >> (63 - REGION_SHIFT);
  }

  /** Fewer misses come first, and then keeping the earlier objective. */
  private void nameRegions(List<Objective> objectives) {
    int count = objectives.size();
    int position = 0;
    for (int missCount = 0; missCount <= count; missCount++) {
      for (int subset = 0; subset < 1 << count; subset++) {
        if (Integer.bitCount(subset) == missCount) {
          int misses = 0;
          for (int i = 0; i < count; i++) {
            misses |= (subset >> (count - 1 - i) & 1) << objectives.get(i).ordinal();
          }
          long region = missCount == count ? Region.C.ordinal() : position++;
          regionsByMisses[misses] = region << REGION_SHIFT;
        }
      }
    }
  }

  private Calibration calibrationOf(ThresholdAverages averages) {
    Map<Objective, Threshold> thresholds = new EnumMap<>(Objective.class);
    Map<Objective, ScaledThreshold> scaled = new EnumMap<>(Objective.class);
    for (Objective objective : trafficClass.objectives()) {
      Threshold fixed = trafficClass.thresholds().get(objective);
      if (fixed != null) {
        thresholds.put(objective, fixed);
        scaled.put(objective, scaled(objective, fixed));
      } else if (!averages.isEmpty()) {
        ScaledThreshold mean =
            objective == Objective.COST
                ? averages.costThreshold(trafficClass.cost())
                : averages.hopThreshold(trafficClass.hopSlack());
        double unit = unitsInOne(objective);
        thresholds.put(objective, new Threshold(mean.requested() / unit, mean.acceptable() / unit));
        scaled.put(objective, mean);
      }
    }
    boolean complete = thresholds.size() == trafficClass.objectives().size();
    return new Calibration(Map.copyOf(thresholds), scaled, complete, averages.isTruncated());
  }

  private boolean isAutomatic(Objective objective) {
    return trafficClass.objectives().contains(objective)
        && !trafficClass.thresholds().containsKey(objective);
  }

  private ScaledThreshold scaled(Objective objective, Threshold threshold) {
    Cost kind = trafficClass.cost();
    long noise = objective == Objective.COST ? Costs.rounding(kind, USUAL_HOPS) : 0;
    return ScaledThreshold.of(threshold, unitsInOne(objective), (double) noise);
  }

  private double unitsInOne(Objective objective) {
    return switch (objective) {
      case COST -> Costs.unitsInOne(trafficClass.cost());
      case HOPS -> 1;
      case DELAY -> (double) Units.ns(1);
    };
  }
}
