package io.altpath.daemon.feed.measure;

import io.altpath.daemon.feed.frr.FrrSettings;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.Quantity;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The table {@code [measure]}.
 *
 * @param port where reflectors listen, here and at the neighbours
 */
public record MeasureSettings(
    boolean probe,
    boolean reflect,
    int port,
    Duration probeInterval,
    Optional<Advertising> advertising) {
  private static final long STAMP_PORT = 862;

  /**
   * Which figures go to FRR, and when.
   *
   * @param interval the least time between announcements, but for a large change for the worse
   */
  public record Advertising(Path socket, boolean delay, boolean bandwidth, Duration interval) {}

  /** Returns the settings, or nothing if the file has no such table. */
  public static Optional<MeasureSettings> read(ConfigTable root, Optional<FrrSettings> frr) {
    ConfigTable measure = root.table("measure");
    if (!measure.isPresent()) {
      return Optional.empty();
    }
    boolean advertise = measure.bool("advertise").orElse(false);
    if (advertise && frr.isEmpty()) {
      throw measure.refuse("advertise", "needs [frr]");
    }
    boolean delay = measure.bool("advertise_delay").orElse(true);
    boolean bandwidth = measure.bool("advertise_bandwidth").orElse(true);
    Duration interval = duration(measure, "advertise_interval", "30s", "1s", "1h");
    return Optional.of(
        new MeasureSettings(
            measure.bool("probe").orElse(true),
            measure.bool("reflect").orElse(true),
            measure.integer("port", 1, 65_535).orElse(STAMP_PORT).intValue(),
            duration(measure, "probe_interval", "400ms", "100ms", "10s"),
            frr.filter(each -> advertise)
                .map(
                    each ->
                        new Advertising(
                            each.socket().resolveSibling("zebra.vty"),
                            delay,
                            bandwidth,
                            interval))));
  }

  private static Duration duration(
      ConfigTable table, String key, String usual, String min, String max) {
    Duration value = table.duration(key).orElse(Quantity.duration(usual));
    if (value.compareTo(Quantity.duration(min)) < 0
        || value.compareTo(Quantity.duration(max)) > 0) {
      throw table.refuse(key, "must be from " + min + " to " + max);
    }
    return value;
  }
}
