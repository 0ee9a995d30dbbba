package io.altpath.daemon.output.kernel;

import io.altpath.daemon.support.net.Prefix;

/** What tells routes apart within a table. The kernel uses the working one of least metric. */
public record Slot(Prefix prefix, long metric) {
  private static final long STANDBY_METRIC = 2048;

  public static Slot primary(Prefix prefix) {
    return new Slot(prefix, prefix.family().defaultMetric);
  }

  public static Slot standby(Prefix prefix) {
    return new Slot(prefix, STANDBY_METRIC);
  }

  /** Returns the slot as {@code ip route} takes it. */
  @Override
  public String toString() {
    return metric == prefix.family().defaultMetric
        ? prefix.toString()
        : prefix + " metric " + metric;
  }
}
