package io.altpath.daemon.support.net;

import java.math.BigDecimal;
import java.math.MathContext;

/** Bandwidth as the IGPs and PCEP carry it: bytes a second, in a 32-bit float. */
public final class FloatBandwidth {
  private static final BigDecimal BYTES_PER_MEGABIT = BigDecimal.valueOf(125_000);

  private FloatBandwidth() {}

  /** Takes the shortest decimal that rounds to a finite value, which is what was configured. */
  public static double mbps(double bytesASecond) {
    BigDecimal exact = new BigDecimal(bytesASecond);
    BigDecimal shortest = exact.round(new MathContext(1));
    for (int digits = 2; shortest.floatValue() != exact.floatValue(); digits++) {
      shortest = exact.round(new MathContext(digits));
    }
    return shortest.divide(BYTES_PER_MEGABIT).doubleValue();
  }
}
