package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.linkstate.ledger.Admission.Decision;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Admits again the calls that a change has broken or stranded, and renews their segment lists. It
 * works one call at a time, so that its caller can stop when time is up. Conductor only.
 */
final class Readmissions {
  private final HeldCalls held;
  private final Bookings bookings;
  private final Admission admission;
  private final Admission.Room room;
  private final EventHistory events;

  /**
   * Those that have lost their paths, hold nothing, and have yet to be admitted again or stranded.
   */
  private final NavigableSet<HeldCall> displaced = new TreeSet<>(HeldCall.OLDEST_FIRST);

  /** Those whose segment lists are older than the last change of the IGP. */
  private final Set<HeldCall> staleLists = new LinkedHashSet<>();

  /** Terms that have found no room since any last appeared, so that like calls share one search. */
  private final Map<CallTerms, Decision> blocked = new HashMap<>();

  // The bookings' revisions for which those were blocked, and at which the retries last began.
  private long blockedRevision;
  private long retriedRevision;

  private @Nullable HeldCall nextToRetry;

  Readmissions(
      HeldCalls held,
      Bookings bookings,
      Admission admission,
      Admission.Room room,
      EventHistory events) {
    this.held = held;
    this.bookings = bookings;
    this.admission = admission;
    this.room = room;
    this.events = events;
  }

  void displace(HeldCall call) {
    held.unbook(call);
    displaced.add(call);
  }

  /** The IGP has changed. */
  void outdateLists() {
    staleLists.addAll(held.toEncode(admission::limitsSegments));
  }

  /** The call has ended. */
  void forget(HeldCall call) {
    displaced.remove(call);
  }

  /**
   * Renews one stale list, or else admits again the oldest displaced call, and returns whether
   * there was any.
   */
  boolean catchUpOne() {
    if (!staleLists.isEmpty()) {
      encodeAgain(staleLists.iterator().next());
      return true;
    }
    HeldCall call = displaced.pollFirst();
    if (call != null) {
      readmit(call);
    }
    return call != null;
  }

  /** Tries the next stranded call if room has appeared, and returns whether there was one. */
  boolean retryOne() {
    NavigableSet<HeldCall> stranded = held.stranded();
    if (nextToRetry == null && hasRetries()) {
      retriedRevision = bookings.roomRevision();
      nextToRetry = stranded.first();
    }
    HeldCall call = nextToRetry == null ? null : stranded.ceiling(nextToRetry);
    nextToRetry = call == null ? null : stranded.higher(call);
    if (call != null) {
      readmit(call);
    }
    return call != null;
  }

  boolean hasDisplaced() {
    return !displaced.isEmpty();
  }

  boolean hasRetries() {
    return !held.stranded().isEmpty()
        && (retriedRevision != bookings.roomRevision() || nextToRetry != null);
  }

  /** A reload or a new plan may unblock a call, so nothing is remembered past the work at hand. */
  void endRound() {
    if (displaced.isEmpty() && !hasRetries()) {
      blocked.clear();
    }
  }

  /** Takes a call that has booked nothing. */
  Decision readmit(HeldCall call) {
    Decision decision = decide(call.terms());
    Path path = decision.path();
    boolean wasStranded = call.reservation.isStranded();
    if (path == null && wasStranded) {
      return decision;
    }
    if (path != null) {
      held.book(call, path.arcs(), path.segments());
    }
    held.setRecord(call, call.reservation.over(path == null ? List.of() : HeldCall.links(path)));
    tell(
        call,
        wasStranded ? "room" : "its path",
        decision.noPath() != null
            ? "is stranded: " + decision.noPath().message()
            : (wasStranded ? "is admitted again over " : "has moved to ")
                + String.join(", ", call.reservation.links()));
    return decision;
  }

  void tell(HeldCall call, String cause, String predicate) {
    String id = call.reservation.id();
    events.record(
        room.snapshot().state().generation() + 1,
        EventKind.RESERVATION,
        id,
        cause,
        "reservation " + id + " " + predicate);
  }

  private Decision decide(CallTerms terms) {
    if (blockedRevision != bookings.roomRevision()) {
      blockedRevision = bookings.roomRevision();
      blocked.clear();
    }
    Decision known = blocked.isEmpty() ? null : blocked.get(terms);
    Decision decision = known == null ? admitAgain(terms) : known;
    if (decision.path() == null) {
      blocked.put(terms, decision);
    }
    return decision;
  }

  /** Its service, its class or one of its ends may have gone since it was first admitted. */
  private Decision admitAgain(CallTerms terms) {
    try {
      return admission.admit(terms, room);
    } catch (BadInputException e) {
      return terms.service().isEmpty()
          ? new Decision(
              null, new NoPath(NoPath.Reason.DISCONNECTED, String.valueOf(e.getMessage())))
          : admitAgain(
              new CallTerms(terms.from(), terms.to(), terms.className(), "", terms.bandwidthBps()));
    }
  }

  /** A call whose path no longer fits its class's limit on segments is displaced. */
  private void encodeAgain(HeldCall call) {
    staleLists.remove(call);
    if (call.isBooked()) {
      Path encoded = admission.encode(call.terms(), call.barePath(bookings.network()));
      if (encoded == null) {
        displace(call);
      } else {
        held.setSegments(call, encoded.segments());
      }
    }
  }
}
