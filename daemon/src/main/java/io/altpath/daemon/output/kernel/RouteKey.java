package io.altpath.daemon.output.kernel;

import io.altpath.daemon.support.net.Prefix;

/** What tells routes apart within a table. The kernel uses the working one of least metric. */
public record RouteKey(Prefix prefix, long metric) {
  private static final long STANDBY_METRIC = 2048;

  public static RouteKey primary(Prefix prefix) {
    return new RouteKey(prefix, prefix.family().defaultMetric);
  }

  public static RouteKey standby(Prefix prefix) {
    return new RouteKey(prefix, STANDBY_METRIC);
  }

  /** Returns the key as {@code ip route} takes it. */
  @Override
  public String toString() {
    return metric == prefix.family().defaultMetric
        ? prefix.toString()
        : prefix + " metric " + metric;
  }
}
