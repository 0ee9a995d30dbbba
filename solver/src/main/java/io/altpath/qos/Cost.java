package io.altpath.qos;

import io.altpath.graph.ArcState;

/** What an arc costs. Costs are held as whole multiples of a unit, so that sums are exact. */
public enum Cost {
  /**
   * One over the available Mb/s. Its unit is so rich in small factors that the costs of Ethernet
   * and SDH rates are exact, and two links tie with one of half their rate.
   */
  INVERSE_BANDWIDTH(2048L * 243 * 3125 * 7 * 11 * 13),
  /** The TE metric. */
  METRIC(1),
  /** The delay in ms. */
  DELAY(1_000_000),
  /** A convex, piecewise linear function of the bandwidth in use, in Mb/s. */
  LOAD(10_000_000);

  /** Sums of costs, and of delays, stop here. Four of them still fit in a long. */
  public static final long SATURATED = Long.MAX_VALUE / 4;

  private static final long[] LOAD_SLOPES = {10, 20, 50, 150, 600, 3000};
  private static final long[] LOAD_OFFSETS = {0, 5, 23, 93, 453, 2613};

  private final long unitsInOne;

  Cost(long unitsInOne) {
    this.unitsInOne = unitsInOne;
  }

  /** Returns an arc's cost in units. It means nothing for an arc that the class does not admit. */
  public long units(ArcState arc) {
    return switch (this) {
      // Rounded down, so that a path whose true cost equals a threshold meets it.
      case INVERSE_BANDWIDTH -> unitsInOne * 1_000_000 / Math.max(1000, arc.availableBps());
      case METRIC -> arc.metric();
      case DELAY -> Math.max(0, arc.delayNs());
      case LOAD -> load(arc.capacityBps() - arc.availableBps(), arc.capacityBps());
    };
  }

  /** Returns how many units make a cost of 1. */
  public double unitsInOne() {
    return unitsInOne;
  }

  /** Returns by how many units, at most, a path's cost was rounded down. */
  public long rounding(int hops) {
    return this == INVERSE_BANDWIDTH ? hops : 0;
  }

  /** Adds two costs or delays without wrapping. */
  public static long sum(long a, long b) {
    return Math.min(a + b, SATURATED);
  }

  private static long load(long usedBps, long capacityBps) {
    long cost = 0;
    for (int i = 0; i < LOAD_SLOPES.length; i++) {
      cost = Math.max(cost, LOAD_SLOPES[i] * usedBps - LOAD_OFFSETS[i] * capacityBps);
    }
    return Math.min(cost, SATURATED);
  }
}
