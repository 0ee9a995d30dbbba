package io.altpath.daemon.output.kernel;

import io.altpath.daemon.support.net.Prefix;

/**
 * What tells routes apart. Of a prefix's routes, the kernel uses the working one of least metric.
 */
record RouteKey(long table, Prefix prefix, long metric) {
  private static final long STANDBY_METRIC = 2048;

  static RouteKey primary(long table, Prefix prefix) {
    return new RouteKey(table, prefix, prefix.family().defaultMetric);
  }

  static RouteKey standby(long table, Prefix prefix) {
    return new RouteKey(table, prefix, STANDBY_METRIC);
  }

  boolean isStandby() {
    return metric == STANDBY_METRIC;
  }

  /** Returns the prefix and metric as {@code ip route} takes them. */
  @Override
  public String toString() {
    return metric == prefix.family().defaultMetric
        ? prefix.toString()
        : prefix + " metric " + metric;
  }
}
