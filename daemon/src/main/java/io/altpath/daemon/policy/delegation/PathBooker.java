package io.altpath.daemon.policy.delegation;

import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.OwnBooking;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Books the bandwidth of delegated paths in the conductor's ledger, and brings the answers back to
 * the keeper's thread. A booking goes by an id, so that it can outlast a session. The keeper makes
 * and moves it; the output says when it ends. Only the keeper's thread may call.
 */
public final class PathBooker {
  private final PathBookings ledger;
  private final Executor keeperThread;
  private final Executor keeperThreadAtOnce;
  private int unpublishedChanges;
  private int unansweredMoves;

  /**
   * Takes two ways to the keeper's thread.
   *
   * @param keeperThread brings the keeper up to the latest snapshot before each task
   * @param keeperThreadAtOnce for a path that has moved, which need not wait for others' bookings
   */
  PathBooker(PathBookings ledger, Executor keeperThread, Executor keeperThreadAtOnce) {
    this.ledger = ledger;
    this.keeperThread = keeperThread;
    this.keeperThreadAtOnce = keeperThreadAtOnce;
  }

  public void release(String id) {
    ledger.release(id, awaitChange());
  }

  /** Hands a booking over, in place of any that has the new id. */
  public void rename(String id, String newId) {
    ledger.rename(id, newId, awaitChange());
  }

  /** Leaves a booking standing for a grace time, within which a new path with its id claims it. */
  public void abandon(String id) {
    ledger.abandon(id);
  }

  /** Ends the abandoned bookings whose ids have a prefix. */
  public void releaseAbandoned(String prefix) {
    ledger.releaseAbandoned(prefix, awaitChange());
  }

  public void claim(String id) {
    ledger.claim(id);
  }

  /** Frees the ways that a path was moved from, if its head end has the one in use. */
  void confirm(DelegatedPath path) {
    if (path.installed && path.books() && path.inUse != null) {
      ledger.confirm(path.bookingId, path.inUse.links());
    }
  }

  /** Whether a search might miss room that has been given back. */
  boolean isReleasing() {
    return unpublishedChanges > 0;
  }

  /** Whether the update of some path that has a booking waits for the ledger. */
  boolean isMoving() {
    return unansweredMoves > 0;
  }

  OwnBooking of(DelegatedPath path) {
    return path.books() ? new OwnBooking(ledger.held(path.bookingId)) : OwnBooking.NONE;
  }

  /** Whether the ledger has just what a path needs where it is. */
  boolean isSettled(DelegatedPath path) {
    ReservationRecord held = of(path).record();
    return !path.books()
        || (path.inUse != null && held != null && held.links().equals(path.inUse.links()));
  }

  /**
   * Books the first of some ways that has room.
   *
   * @param answer takes that way, or null
   * @param onLost runs if the ledger ends the booking
   */
  void book(
      DelegatedPath path,
      List<LabeledPath> ways,
      boolean isInUse,
      Consumer<@Nullable LabeledPath> answer,
      Runnable onLost) {
    boolean isMove = ledger.held(path.bookingId) != null;
    unansweredMoves += isMove ? 1 : 0;
    ledger.book(
        new PathBookings.Request(
            path.bookingId,
            path.ready.headEnd(),
            path.ready.destination(),
            path.wanted.constraints.bandwidthBps(),
            Lists.transform(ways, LabeledPath::links),
            isInUse),
        way -> {
          Executor thread =
              isMove && way != PathBookings.NO_ROOM ? keeperThreadAtOnce : keeperThread;
          thread.execute(
              () -> {
                unansweredMoves -= isMove ? 1 : 0;
                answer.accept(way == PathBookings.NO_ROOM ? null : ways.get(way));
              });
        },
        () -> keeperThread.execute(onLost));
  }

  private Runnable awaitChange() {
    unpublishedChanges++;
    return () -> keeperThread.execute(() -> unpublishedChanges--);
  }
}
