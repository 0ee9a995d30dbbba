package io.altpath.planning.teletraffic;

/**
 * Multirate blocking in constant time, by the uniform asymptotic approximation of Mitra and
 * Morrison. It tilts the occupancy by a factor e^t a channel until its mean is the link's size, and
 * expands about that saddle point. It holds in light load, critical load and overload alike.
 */
final class UniformApproximation {
  private static final double ROOT_PI = Math.sqrt(Math.PI);
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  private final int[] widths;
  private final int widest;

  /** e^(t × width) − 1 for each service, at the last tilt tried. */
  private final double[] growth;

  UniformApproximation(int[] widths, int widest) {
    this.widths = widths;
    this.widest = widest;
    growth = new double[widths.length];
  }

  /** As {@link LinkBlocking#compute}, for a link with some load. */
  void compute(long channels, double[] erlangs, double[] blocking, int offset) {
    double tilt = saddlePoint(channels, erlangs, offset);
    double exponent = -channels * tilt;
    double variance = 0;
    double skew = 0;
    for (int s = 0; s < widths.length; s++) {
      if (erlangs[offset + s] > 0) {
        double moment = erlangs[offset + s] * (1 + growth[s]) * widths[s] * widths[s];
        exponent += erlangs[offset + s] * growth[s];
        variance += moment;
        skew += moment * widths[s];
      }
    }
    double deviation = Math.sqrt(variance);
    double depth = Math.sqrt(Math.max(0, -exponent));
    double step = expm1(tilt);
    // At critical load the two poles cancel, and their limit takes over.
    double correction =
        depth < 1e-3
            ? (0.5 + skew / (6 * variance)) / deviation
            : Math.signum(tilt) / (Math.sqrt(2) * depth) - 1 / (deviation * step);
    double tail = scaledErfc(depth) / 2;
    double admitted = (tilt > 0 ? Math.exp(-exponent) - tail : tail) + correction / ROOT_TWO_PI;
    double full = 1 / (ROOT_TWO_PI * deviation * admitted);
    for (int s = 0; s < widths.length; s++) {
      blocking[offset + s] = full * (tilt == 0 ? widths[s] : growth[s] / step);
    }
  }

  /** Newton's method on the logarithm of the tilted mean, which is convex. */
  private double saddlePoint(long channels, double[] erlangs, int offset) {
    double tilt = 0;
    for (int round = 0; ; round++) {
      double mean = 0;
      double variance = 0;
      for (int s = 0; s < widths.length; s++) {
        growth[s] = expm1(Math.min(tilt * widths[s], 600));
        double load = erlangs[offset + s] * (1 + growth[s]) * widths[s];
        mean += load;
        variance += load * widths[s];
      }
      double change = Math.log(channels / mean) * mean / variance;
      if (Math.abs(change) * widest < 1e-10 || round == 100) {
        return tilt;
      }
      tilt += Math.min(change, 10.0 / widest);
    }
  }

  /** Several times faster than {@link Math#expm1}, which has no intrinsic. */
  private static double expm1(double x) {
    return Math.abs(x) > 0.01
        ? Math.exp(x) - 1
        : x * (1 + x * (0.5 + x * (1 / 6.0 + x * (1 / 24.0 + x * (1 / 120.0 + x / 720)))));
  }

  /** Returns e^(x²) erfc(x) for x ≥ 0, by its series or its continued fraction. */
  private static double scaledErfc(double x) {
    if (x > 3) {
      double fraction = x;
      for (int n = 24; n > 0; n--) {
        fraction = x + 0.5 * n / fraction;
      }
      return 1 / (ROOT_PI * fraction);
    }
    double term = x;
    double sum = x;
    for (int n = 3; term > 1e-16 * sum; n += 2) {
      term *= 2 * x * x / n;
      sum += term;
    }
    return Math.exp(x * x) - 2 * sum / ROOT_PI;
  }
}
