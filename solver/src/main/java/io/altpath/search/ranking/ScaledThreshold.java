package io.altpath.search.ranking;

import io.altpath.qos.Threshold;
import java.math.BigDecimal;

/**
 * A threshold in an objective's own units. The whole numbers decide regions exactly; the real ones
 * measure distances within them.
 *
 * @param noise a width of at most this many units is rounding, and counts as zero
 */
record ScaledThreshold(
    long maxRequested, long maxAcceptable, double requested, double acceptable, double noise) {
  /** Of a figure that is no objective: always met, at no distance. */
  static final ScaledThreshold IGNORED =
      new ScaledThreshold(Long.MAX_VALUE, Long.MAX_VALUE, 0, 0, 0);

  private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);

  /** Converts a threshold as the decimals that were typed, so that 0.3 ms is 300,000 ns. */
  static ScaledThreshold of(Threshold threshold, double unitsInOne, double noise) {
    BigDecimal unit = BigDecimal.valueOf(unitsInOne);
    BigDecimal requested = BigDecimal.valueOf(threshold.requested()).multiply(unit).min(LARGEST);
    BigDecimal acceptable = BigDecimal.valueOf(threshold.acceptable()).multiply(unit).min(LARGEST);
    return new ScaledThreshold(
        requested.longValue(),
        acceptable.longValue(),
        requested.doubleValue(),
        acceptable.doubleValue(),
        noise);
  }
}
