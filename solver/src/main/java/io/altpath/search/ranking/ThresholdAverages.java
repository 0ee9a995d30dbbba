package io.altpath.search.ranking;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;

/** Derives automatic thresholds from the two ends of the Pareto fronts of a source. */
public final class ThresholdAverages {
  private static final int SLACK_IF_UNBOUNDED = 6;

  private final WideSum requested = new WideSum();
  private final WideSum acceptable = new WideSum();
  private long hopSum;
  private int maxHopCount;
  private int count;
  private boolean truncated;

  public void clear() {
    requested.clear();
    acceptable.clear();
    hopSum = 0;
    maxHopCount = 0;
    count = 0;
    truncated = false;
  }

  /** Counts a destination by its cheapest answer and its cheapest answer of fewest hops. */
  public void add(long leastCost, int itsHops, long costOfShortest, int fewestHops) {
    requested.add(3 * leastCost + costOfShortest);
    acceptable.add(leastCost + 3 * costOfShortest);
    hopSum += fewestHops;
    maxHopCount = Math.max(maxHopCount, itsHops);
    count++;
  }

  /** Notes that a destination's figures may not be its best, for want of budget. */
  void markTruncated() {
    truncated = true;
  }

  boolean isTruncated() {
    return truncated;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** A quarter and three quarters of the way from the mean least cost to that of the shortest. */
  ScaledThreshold costThreshold(Cost cost) {
    long divisor = 4L * count;
    // A path whose true cost equals a threshold must meet it, however the others were rounded.
    long noise = Costs.rounding(cost, maxHopCount);
    return new ScaledThreshold(
        requested.floorOver(divisor) + noise,
        acceptable.floorOver(divisor) + noise,
        requested.over(divisor),
        acceptable.over(divisor),
        (double) noise);
  }

  ScaledThreshold hopThreshold(int hopSlack) {
    long mean = (hopSum + count - 1) / count;
    long slack = hopSlack == TrafficClass.ANY_HOPS ? SLACK_IF_UNBOUNDED : hopSlack;
    long most = Math.max(mean + 1, mean + slack - 1);
    return new ScaledThreshold(mean + 1, most, (double) (mean + 1), (double) most, 0);
  }

  /** An exact sum of longs that are not negative, kept as its two halves. */
  private static final class WideSum {
    private long high;
    private long low;

    void clear() {
      high = 0;
      low = 0;
    }

    void add(long value) {
      high += value >>> 32;
      low += value & 0xFFFF_FFFFL;
    }

    long floorOver(long divisor) {
      return ((high / divisor) << 32) + rest(divisor) / divisor;
    }

    double over(long divisor) {
      return floorOver(divisor) + (double) (rest(divisor) % divisor) / divisor;
    }

    private long rest(long divisor) {
      return ((high % divisor) << 32) + low;
    }
  }
}
