package io.altpath.daemon.feed.measure;

import io.altpath.daemon.feed.measure.InterfaceCounters.Reading;
import java.time.Duration;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** An interface's smoothed load, and its real rate once its queue has overflowed. */
final class LoadMeter {
  /** How long a rate is believed. Only traffic can show that it has risen. */
  static final Duration RATE_MEMORY = Duration.ofMinutes(10);

  private static final double SMOOTHING_NS = 2.5e9;
  private static final double MIN_DROPPED_SHARE = 0.01;

  /** Drops in one reading alone are a burst. */
  private static final int CONGESTED_READINGS = 2;

  private static final double RATE_TOLERANCE = 1.1;

  private @Nullable Reading last;
  private double loadMbps = Double.NaN;
  private double lastSentMbps;
  private int overflows;
  private OptionalDouble rateMbps = OptionalDouble.empty();
  private long rateFoundNs;

  void add(Reading now) {
    Reading before = last;
    last = now;
    if (before == null) {
      return;
    }
    long bytes = now.bytes() - before.bytes();
    long packets = now.packets() - before.packets();
    long drops = now.qdisc().drops() - before.qdisc().drops();
    String setup = now.qdisc().setup();
    if (!setup.equals(before.qdisc().setup())) {
      drops = 0;
      if (!setup.isEmpty() && !before.qdisc().setup().isEmpty()) {
        rateMbps = OptionalDouble.empty();
      }
    }
    // A wrap cannot be told from a reset, so the figures stand until the next reading.
    if (bytes >= 0 && packets >= 0 && drops >= 0) {
      add(now, now.timeNs() - before.timeNs(), bytes, packets, drops);
    }
  }

  /** What is offered to the interface. While it is congested, that is no less than its rate. */
  OptionalDouble loadMbps() {
    return Double.isNaN(loadMbps) ? OptionalDouble.empty() : OptionalDouble.of(loadMbps);
  }

  OptionalDouble rateMbps() {
    return isCongested() && lastSentMbps == 0 ? OptionalDouble.of(0) : rateMbps;
  }

  boolean isCongested() {
    return overflows >= CONGESTED_READINGS;
  }

  /** Whether packets wait or are dropped, so that probes would measure the queue. */
  boolean isQueueing() {
    return overflows > 0;
  }

  private void add(Reading now, long elapsedNs, long bytes, long packets, long drops) {
    double sentMbps = 8e3 * bytes / elapsedNs;
    // TCP fills a queue with few drops.
    boolean overflowing =
        drops > 0
            && (drops >= MIN_DROPPED_SHARE * (packets + drops) || now.qdisc().backlogBytes() > 0);
    if (isCongested() && !overflowing) {
      loadMbps = Math.min(loadMbps, rateMbps.orElse(loadMbps));
    }
    overflows = overflowing ? Math.min(overflows + 1, CONGESTED_READINGS) : 0;
    double offeredMbps = packets == 0 ? 0 : sentMbps * (packets + drops) / packets;
    double weight = -Math.expm1(-elapsedNs / SMOOTHING_NS);
    loadMbps = Double.isNaN(loadMbps) ? offeredMbps : loadMbps + weight * (offeredMbps - loadMbps);
    if (isCongested() && sentMbps > 0) {
      // The overflow may have begun or ended within either reading.
      rateMbps = OptionalDouble.of(Math.max(sentMbps, lastSentMbps));
      rateFoundNs = now.timeNs();
      loadMbps = Math.max(loadMbps, rateMbps.getAsDouble());
    } else if (now.timeNs() - rateFoundNs > RATE_MEMORY.toNanos()
        || Math.min(sentMbps, lastSentMbps) > RATE_TOLERANCE * rateMbps.orElse(0)) {
      rateMbps = OptionalDouble.empty();
    }
    lastSentMbps = sentMbps;
  }
}
