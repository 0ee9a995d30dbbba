package io.altpath.daemon.feed.frr;

import io.altpath.daemon.feed.FeedOverrides;
import io.altpath.daemon.feed.FeedSettings;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ConfigTable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The table {@code [frr]}. */
public record FrrSettings(Igp igp, Path socket, FeedSettings feed) {
  /** Returns the settings, or nothing if the file has no such table. */
  public static Optional<FrrSettings> read(ConfigTable root) {
    ConfigTable frr = root.table("frr");
    if (!frr.isPresent()) {
      return Optional.empty();
    }
    Igp igp =
        frr.value("igp", word -> EnumWords.parse("igp", word, Igp.values()))
            .orElseThrow(() -> frr.missing("igp"));
    Duration poll = frr.duration("poll").orElse(Duration.ofMillis(10));
    if (poll.toMillis() < 1) {
      throw frr.refuse("poll", "must be at least 1ms");
    }
    Path socket = frr.path("socket").orElse(igp.defaultSocket());
    Duration settle = frr.duration("settle").orElse(Duration.ofSeconds(60));
    return Optional.of(
        new FrrSettings(
            igp,
            socket,
            new FeedSettings(
                "frr",
                "FRR",
                socket.toString(),
                poll,
                settle,
                igp.absenceGrace(),
                frr.integer("class_type", 0, 7)
                    .map(Long::intValue)
                    .orElse(IgpTopology.DEFAULT_CLASS_TYPE),
                FeedOverrides.read(frr))));
  }
}
