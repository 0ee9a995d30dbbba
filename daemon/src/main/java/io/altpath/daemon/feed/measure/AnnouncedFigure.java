package io.altpath.daemon.feed.measure;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Decides when to announce one figure of a link, after RFC 7471, sections 5 and 6: a large change
 * for the worse goes at once, and any other waits for the interval.
 */
final class AnnouncedFigure {
  private static final double PERIODIC_SHARE = 0.1;
  private static final double ACCELERATED_SHARE = 0.2;

  /** Head ends move traffic off a full link until they hear that it has room again. */
  private static final long ROOM_AGAIN_NS = TimeUnit.SECONDS.toNanos(2);

  private final boolean lessIsWorse;
  private final long intervalNs;
  private double announced = Double.NaN;
  private long sinceNs;
  private long lastZeroNs;
  private double sum;
  private int count;

  AnnouncedFigure(boolean lessIsWorse, Duration interval) {
    this.lessIsWorse = lessIsWorse;
    this.intervalNs = interval.toNanos();
  }

  /** Takes the present value, and returns what is to stand announced. NaN is unknown. */
  double follow(double value, long nowNs) {
    sum += value;
    count++;
    lastZeroNs = value == 0 ? nowNs : lastZeroNs;
    double worsening = lessIsWorse ? announced - value : value - announced;
    if (Double.isNaN(worsening)
        || worsening > ACCELERATED_SHARE * announced
        || (lessIsWorse && announced == 0 && nowNs - lastZeroNs >= ROOM_AGAIN_NS)) {
      restart(value, nowNs);
    } else if (nowNs - sinceNs >= intervalNs) {
      double mean = sum / count;
      restart(
          Math.abs(mean - announced) > PERIODIC_SHARE * announced && !(lessIsWorse && value == 0)
              ? mean
              : announced,
          nowNs);
    }
    return announced;
  }

  private void restart(double value, long nowNs) {
    announced = value;
    sinceNs = nowNs;
    sum = 0;
    count = 0;
  }
}
