package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.config.ConfigTable;

/**
 * The table {@code [limits]}: how many of each there may be at once, over all clients.
 *
 * @param streams open calls that stream in either direction
 * @param computations Routes, Pareto, Split, Traffic and Plan calls, running or waiting
 * @param searches lookups that no table answers, running or waiting
 */
public record LimitSettings(
    int connections, int streams, int watchers, int computations, int searches) {
  public static LimitSettings read(ConfigTable root) {
    ConfigTable limits = root.table("limits");
    return new LimitSettings(
        read(limits, "connections", 256),
        read(limits, "streams", 1024),
        read(limits, "watchers", 64),
        read(limits, "computations", 16),
        read(limits, "searches", 1024));
  }

  private static int read(ConfigTable limits, String key, long defaultValue) {
    return limits.integer(key, 1, 1_000_000).orElse(defaultValue).intValue();
  }
}
