package io.altpath.daemon.feed.frr;

import io.altpath.daemon.files.frr.FrrOverrides;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ConfigTable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The table {@code [frr]}.
 *
 * @param poll the pause between two readings of the database
 * @param settle how long FRR has to learn a link again after it restarts
 */
public record FrrSettings(
    Igp igp, Path socket, Duration poll, Duration settle, FrrOverrides mapping) {
  /** Returns the settings, or nothing if the file has no such table. */
  public static Optional<FrrSettings> read(ConfigTable root) {
    ConfigTable frr = root.table("frr");
    if (!frr.isPresent()) {
      return Optional.empty();
    }
    Igp igp =
        frr.value("igp", word -> EnumWords.parse("igp", word, Igp.values()))
            .orElseThrow(() -> frr.missing("igp"));
    Duration poll = frr.duration("poll").orElse(Duration.ofMillis(50));
    if (poll.toMillis() < 1) {
      throw frr.refuse("poll", "must be at least 1ms");
    }
    return Optional.of(
        new FrrSettings(
            igp,
            frr.path("socket").orElse(igp.defaultSocket()),
            poll,
            frr.duration("settle").orElse(Duration.ofSeconds(60)),
            FrrOverrides.read(frr)));
  }
}
