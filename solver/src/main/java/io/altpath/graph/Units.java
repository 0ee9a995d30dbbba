package io.altpath.graph;

/** Converts between the units of engineers and the integers in which sums are exact. */
public final class Units {
  /** The largest bandwidth in bit/s and the largest delay in ns. */
  public static final long MAX = 1_000_000_000_000_000L;

  private static final double MILLION = 1e6;

  private Units() {}

  /** Rounds Mb/s to bit/s. */
  public static long bps(double mbps) {
    return Math.round(mbps * MILLION);
  }

  public static double mbps(long bps) {
    return bps / MILLION;
  }

  /** Rounds ms to ns. */
  public static long ns(double ms) {
    return Math.round(ms * MILLION);
  }

  public static double ms(long ns) {
    return ns / MILLION;
  }
}
