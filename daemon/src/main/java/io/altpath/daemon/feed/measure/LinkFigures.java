package io.altpath.daemon.feed.measure;

import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.support.input.Quantity;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** The published figures of one link. Each follows its readings only past a threshold. */
final class LinkFigures {
  private static final double DELAY_SHARE = 0.1;

  /** Less than this is the noise of timestamps that a process takes. */
  private static final double DELAY_FLOOR_MS = 0.25;

  private static final double LOSS_FLOOR = 0.005;
  private static final double BANDWIDTH_SHARE = 0.05;
  private static final double BANDWIDTH_FLOOR_MBPS = 0.01;

  /** Long enough for the probes that met a queue to be outnumbered. */
  private static final int ROUNDS_AFTER_QUEUEING = 3;

  private OptionalDouble delayMs = OptionalDouble.empty();
  private OptionalDouble loss = OptionalDouble.empty();
  private OptionalDouble loadMbps = OptionalDouble.empty();
  private OptionalDouble rateMbps = OptionalDouble.empty();
  private boolean congested;
  private int roundsToIgnoreProbes;

  /**
   * Takes one round's readings of the interface.
   *
   * @param news hears what an operator would want to know, as the rest of a sentence
   */
  void addLoad(LoadMeter meter, double capacityMbps, Consumer<String> news) {
    OptionalDouble oldRate = rateMbps;
    rateMbps = follow(rateMbps, meter.rateMbps(), BANDWIDTH_SHARE * rateMbps.orElse(0));
    double realMbps = Math.min(capacityMbps, rateMbps.orElse(capacityMbps));
    double load = loadMbps.orElse(0);
    // Both the load and what it leaves stay within that share of the truth.
    double step = BANDWIDTH_SHARE * Math.min(load, Math.abs(realMbps - load));
    loadMbps = follow(loadMbps, meter.loadMbps(), Math.max(BANDWIDTH_FLOOR_MBPS, step));
    if (meter.isCongested()) {
      loadMbps = OptionalDouble.of(Math.max(realMbps, loadMbps.orElse(0)));
    }
    if (meter.isCongested() != congested) {
      congested = !congested;
      news.accept(
          congested
              ? "is congested: its queue overflows at " + Quantity.format(realMbps) + " Mb/s"
              : "is no longer congested");
    }
    if (oldRate.isPresent() && rateMbps.isEmpty()) {
      news.accept("is taken to have its stated capacity again");
    }
    roundsToIgnoreProbes =
        meter.isQueueing() ? ROUNDS_AFTER_QUEUEING : Math.max(0, roundsToIgnoreProbes - 1);
  }

  /** Takes what the probes say. Delay and loss leave out our own queue (RFC 7471, section 4). */
  void addProbes(OptionalDouble newDelayMs, OptionalDouble newLoss, Consumer<String> news) {
    if (roundsToIgnoreProbes > 0) {
      return;
    }
    OptionalDouble before = delayMs;
    delayMs =
        follow(delayMs, newDelayMs, Math.max(DELAY_FLOOR_MS, DELAY_SHARE * delayMs.orElse(0)));
    loss = follow(loss, newLoss, LOSS_FLOOR);
    if (!delayMs.equals(before)) {
      news.accept(
          delayMs.isPresent()
              ? "has a measured delay of " + Quantity.format(delayMs.getAsDouble()) + " ms"
              : "has no measured delay, as its probes get no replies");
    }
  }

  Measurement toMeasurement(String router) {
    return new Measurement(router, delayMs, loss, loadMbps, rateMbps);
  }

  private static OptionalDouble follow(OptionalDouble published, OptionalDouble read, double step) {
    if (read.isEmpty()) {
      return read;
    }
    return published.isPresent() && Math.abs(read.getAsDouble() - published.getAsDouble()) <= step
        ? published
        : OptionalDouble.of(Math.rint(read.getAsDouble() * 1e3) / 1e3);
  }
}
