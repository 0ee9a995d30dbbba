package io.altpath.arithmetic;

import io.altpath.graph.ArcState;
import io.altpath.qos.Cost;

/** Holds each kind of cost as a whole multiple of a unit. */
public final class Costs {
  /** Sums of costs, and of delays, stop here. Four of them still fit in a long. */
  public static final long SATURATED = Long.MAX_VALUE / 4;

  /**
   * So rich in small factors that the costs of Ethernet and SDH rates are exact, and two links tie
   * with one of half their rate.
   */
  private static final long INVERSE_BANDWIDTH_UNITS = 2048L * 243 * 3125 * 7 * 11 * 13;

  private static final long[] LOAD_SLOPES = {10, 20, 50, 150, 600, 3000};
  private static final long[] LOAD_OFFSETS = {0, 5, 23, 93, 453, 2613};

  private Costs() {}

  /** Returns an arc's cost in units. It means nothing for an arc that the class does not admit. */
  public static long units(Cost cost, ArcState arc) {
    return switch (cost) {
      // Rounded down, so that a path whose true cost equals a threshold meets it.
      case INVERSE_BANDWIDTH ->
          INVERSE_BANDWIDTH_UNITS * 1_000_000 / Math.max(1000, arc.availableBps());
      case METRIC -> arc.metric();
      case DELAY -> Math.max(0, arc.delayNs());
      case LOAD -> load(arc.capacityBps() - arc.availableBps(), arc.capacityBps());
    };
  }

  /** Returns how many units make a cost of 1. */
  public static double unitsInOne(Cost cost) {
    return switch (cost) {
      case INVERSE_BANDWIDTH -> INVERSE_BANDWIDTH_UNITS;
      case METRIC -> 1;
      case DELAY -> 1e6;
      case LOAD -> 1e7;
    };
  }

  /** Returns by how many units, at most, a path's cost was rounded down. */
  public static long rounding(Cost cost, int hops) {
    return cost == Cost.INVERSE_BANDWIDTH ? hops : 0;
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
