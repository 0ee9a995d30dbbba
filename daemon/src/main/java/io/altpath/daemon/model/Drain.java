package io.altpath.daemon.model;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes a link out of use, or a node out of transit, for maintenance. It goes by the id, and so
 * outlasts whatever else happens to its subject.
 *
 * @param by who asked for it
 * @param until null if it lasts until it is undrained
 */
public record Drain(
    ElementId subject, String reason, String by, Instant since, @Nullable Instant until) {
  public static final int MAX_COUNT = 2048;

  /** Returns words that follow the subject's name. */
  public String describe() {
    return "is drained"
        + (until == null ? "" : " until " + until.truncatedTo(ChronoUnit.SECONDS))
        + (reason.isEmpty() ? "" : ": " + reason);
  }
}
