package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.config.ConfigTable;
import java.time.Duration;

/**
 * The table {@code [limits]}: how many of each there may be at once, over all clients.
 *
 * @param streams open calls that stream in either direction
 * @param computations Routes, Pareto, Split, Impact, Explain, Traffic and Plan calls, running or
 *     waiting
 * @param searches lookups that no table answers, running or waiting
 * @param stallTimeout how long a client may leave a request or a batch unfinished and send nothing
 */
public record LimitSettings(
    int connections,
    int streams,
    int watchers,
    int computations,
    int searches,
    Duration stallTimeout) {
  public static LimitSettings read(ConfigTable root) {
    ConfigTable limits = root.table("limits");
    return new LimitSettings(
        read(limits, "connections", 256),
        read(limits, "streams", 1024),
        read(limits, "watchers", 64),
        read(limits, "computations", 16),
        read(limits, "searches", 1024),
        stallTimeout(limits));
  }

  private static Duration stallTimeout(ConfigTable limits) {
    Duration timeout = limits.duration("stall_timeout").orElse(Duration.ofSeconds(30));
    if (timeout.toMillis() < 100) {
      throw limits.refuse("stall_timeout", "must be at least 100ms");
    }
    return timeout;
  }

  private static int read(ConfigTable limits, String key, long defaultValue) {
    return limits.integer(key, 1, 1_000_000).orElse(defaultValue).intValue();
  }
}
