package io.altpath.daemon.linkstate.journal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a frame of a state file holds. A later release may add kinds without a new version of the
 * file, as long as the state is sound without them: a reader skips those that it does not know.
 */
enum RecordKind {
  /**
   * Part of the snapshot. Either an origin and its sequence, or else nodes and links as advertised,
   * with the operator's layer as changes and their owner as the origin. What the operator has set
   * beyond a change's fields is written as if advertised.
   */
  PART('P'),

  /** As a part, for what a feed has withdrawn while the operator has it down. Since version 2. */
  WITHDRAWN('W'),

  /** Completes the snapshot: its generation, and the fingerprint of the file that it grew from. */
  SEAL('S'),

  /** A batch from the API that was accepted after the snapshot. */
  UPDATE('B'),

  /** A batch from the feed that its origin names. It overrules if it replaces. Since version 2. */
  FEED_UPDATE('F'),

  /** A {@code DrainResponse} with the drains of the snapshot. Since version 2. */
  DRAINS('N'),

  /**
   * A {@code DrainResponse} with the drains that began, and with no start time those that ended.
   * Since version 2.
   */
  DRAIN_CHANGE('D'),

  /** A {@code ReservationsResponse} with reservations of the snapshot. Since version 2. */
  RESERVATIONS('V'),

  /**
   * A {@code ReservationsResponse} with those that are new or changed, and with only an id those
   * that ended. Since version 2.
   */
  BOOKING_CHANGE('R');

  final byte code;

  RecordKind(char code) {
    this.code = (byte) code;
  }

  /** Returns null for a kind that this release does not know. */
  static @Nullable RecordKind of(byte code) {
    return Arrays.stream(values()).filter(kind -> kind.code == code).findAny().orElse(null);
  }
}
