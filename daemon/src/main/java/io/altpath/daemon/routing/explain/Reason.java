package io.altpath.daemon.routing.explain;

import io.altpath.daemon.model.ElementId;
import org.jspecify.annotations.Nullable;

/**
 * One cause of a path's place, or of its having none.
 *
 * @param subject the link or node that it lies in, if any
 */
public record Reason(Kind kind, @Nullable ElementId subject, String message) {
  /** The API spells these names out. */
  public enum Kind {
    DOWN,
    HOLD_DOWN,
    DRAIN,
    OVERLOAD,
    AVOIDED,
    BANDWIDTH,
    GROUPS,
    DELAY,
    HOPS,
    SEGMENTS,
    HOP_SLACK,
    RANK,
    HYSTERESIS,
    OUTDATED,
    FAILOVER
  }

  static Reason of(Kind kind, String message) {
    return new Reason(kind, null, message);
  }

  static Reason of(Kind kind, ElementId subject, String predicate) {
    return new Reason(kind, subject, subject + " " + predicate);
  }
}
