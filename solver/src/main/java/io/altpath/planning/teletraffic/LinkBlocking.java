package io.altpath.planning.teletraffic;

import java.util.Arrays;

/**
 * The blocking of each service on one link that is offered Poisson traffic: by Erlang B where all
 * calls are alike, else by the recursion of Kaufman and Roberts or, on large links, the {@link
 * UniformApproximation}. For one thread.
 */
public final class LinkBlocking {
  /** Blocking stays below 1, so that a link's factor can be divided out of a path's product. */
  private static final double MAX_BLOCKING = 1 - 1e-12;

  /** Blocking below e to the minus this is taken as none. */
  private static final double NEGLIGIBLE_EXPONENT = 40;

  private static final double RESCALE_ABOVE = 1e100;
  private static final double FLUSH_BELOW = 1e-200;
  private static final long MAX_RECURSION = 2_000_000;

  private final int[] widths;
  private final int widest;
  private final long approximateAbove;
  private final UniformApproximation approximation;
  private final double[] recent;

  LinkBlocking(int[] widths, Precision precision) {
    this.widths = widths;
    widest = Arrays.stream(widths).max().orElse(1);
    approximation = new UniformApproximation(widths, widest);
    recent = new double[2 * Integer.highestOneBit(widest)];
    // The approximation's error falls with the number of the widest calls that fit.
    if (widest == 1) {
      approximateAbove = precision == Precision.EXACT ? 100_000_000 : 1000;
    } else if (precision == Precision.EXACT) {
      approximateAbove = Math.min(MAX_RECURSION, Math.max(32_768, 500L * widest));
    } else {
      approximateAbove = Math.min(MAX_RECURSION, Math.max(100, 20L * widest));
    }
  }

  /** Reads a link's load for each service from {@code offset} on, and writes its blocking there. */
  public void compute(long channels, double[] erlangs, double[] blocking, int offset) {
    int end = offset + widths.length;
    double mean = 0;
    double variance = 0;
    for (int s = 0; s < widths.length; s++) {
      mean += erlangs[offset + s] * widths[s];
      variance += erlangs[offset + s] * widths[s] * widths[s];
    }
    if (mean == 0 || isNearlyIdle((double) channels - widest - mean, variance)) {
      for (int s = 0; s < widths.length; s++) {
        blocking[offset + s] = widths[s] > channels ? 1 : 0;
      }
    } else if (channels > approximateAbove) {
      approximation.compute(channels, erlangs, blocking, offset);
    } else if (widest == 1) {
      Arrays.fill(blocking, offset, end, erlangB(mean, channels));
    } else {
      kaufmanRoberts((int) channels, erlangs, blocking, offset);
    }
    for (int cell = offset; cell < end; cell++) {
      blocking[cell] = blocking[cell] < MAX_BLOCKING ? blocking[cell] : MAX_BLOCKING;
    }
  }

  /** Sums 1/B from the full state down, and so needs only about the root of the channels' count. */
  static double erlangB(double erlangs, long channels) {
    double perErlang = 1 / erlangs;
    double term = 1;
    double sum = 1;
    for (double busy = (double) channels; busy > 0 && term > 1e-17 * sum && sum < 1e30; busy--) {
      term *= busy * perErlang;
      sum += term;
    }
    return 1 / sum;
  }

  /** Applies Bernstein's inequality to the occupancy of a link of unlimited size. */
  private boolean isNearlyIdle(double headroom, double variance) {
    return headroom > 0
        && headroom * headroom > 2 * NEGLIGIBLE_EXPONENT * (variance + widest * headroom / 3);
  }

  /** Keeps the weights of only the last states, in a ring, so that rescaling is cheap. */
  private void kaufmanRoberts(int channels, double[] erlangs, double[] blocking, int offset) {
    int mask = recent.length - 1;
    Arrays.fill(recent, 0);
    recent[0] = 1;
    double total = 1;
    for (int busy = 1; busy <= channels; busy++) {
      double weight = 0;
      for (int s = 0; s < widths.length; s++) {
        weight += erlangs[offset + s] * widths[s] * recent[(busy - widths[s]) & mask];
      }
      weight = weight < FLUSH_BELOW ? 0 : weight / busy;
      recent[busy & mask] = weight;
      total += weight;
      if (total > RESCALE_ABOVE) {
        for (int i = 0; i <= mask; i++) {
          recent[i] /= total;
        }
        total = 1;
      }
    }
    for (int s = 0; s < widths.length; s++) {
      double full = 0;
      for (int free = 0; free < widths[s] && free <= channels; free++) {
        full += recent[(channels - free) & mask];
      }
      blocking[offset + s] = full / total;
    }
  }
}
