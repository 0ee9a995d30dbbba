package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.RoundStage.Round;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.linkstate.ledger.Admission.Decision;
import io.altpath.daemon.model.BookingChange;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.route.NoPath;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The reservations, and the rules by which they are admitted, moved and ended. Conductor only. */
final class Ledger implements Admission.Room {
  static final int MAX_RESERVATIONS = 1_000_000;
  private static final long MEMORY_STEP_BYTES = 256 << 10;

  private static final Snapshot NO_NETWORK = new Snapshot(LinkState.EMPTY);

  private final Admission admission;
  private final CallListener calls;
  private final EventHistory events;
  private final MemoryGrant memory;
  private final Round round;
  private final Bookings bookings = new Bookings();
  private final Map<String, HeldCall> held = new LinkedHashMap<>();
  private final NavigableSet<HeldCall> stranded = new TreeSet<>(HeldCall.OLDEST_FIRST);
  private final NavigableSet<HeldCall> leased =
      new TreeSet<>(
          Comparator.comparing((HeldCall call) -> Objects.requireNonNull(call.reservation.until()))
              .thenComparing(HeldCall.OLDEST_FIRST));
  private final Set<String> unsavedIds = new LinkedHashSet<>();
  private final Deque<HeldCall> toRetry = new ArrayDeque<>();
  private Snapshot snapshot = NO_NETWORK;
  private Instant newest = Instant.MIN;
  private boolean roomAppeared;
  private long heapBytes;
  private long grantedBytes;

  Ledger(
      Collection<ReservationRecord> restored,
      Admission admission,
      CallListener calls,
      EventHistory events,
      MemoryAccount account,
      Round round) {
    this.admission = admission;
    this.calls = calls;
    this.events = events;
    this.memory = account.open(MemoryUse.RESERVATIONS);
    this.round = round;
    restored.stream()
        .map(HeldCall::new)
        .sorted(HeldCall.OLDEST_FIRST)
        .forEach(
            call -> {
              enter(call);
              newest = call.reservation.since();
            });
  }

  @Override
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public long bps(int arc) {
    return bookings.roomBps(arc);
  }

  @Override
  public Snapshot exactSnapshot() {
    Map<String, Booked> booked = bookings.takeUnsent();
    if (!booked.isEmpty()) {
      send(new BookingChange(List.of(), List.of(), booked));
    }
    return snapshot;
  }

  int size() {
    return held.size();
  }

  int strandedCount() {
    return stranded.size();
  }

  Collection<HeldCall> all() {
    return held.values();
  }

  /** Admits a call, renews it, or gives it new terms. If it is blocked, it stays as it was. */
  Decision reserve(String id, CallTerms terms, @Nullable Instant until) {
    HeldCall old = held.get(id);
    if (old != null && old.terms().equals(terms)) {
      leave(old);
      old.reservation =
          new ReservationRecord(id, terms, old.reservation.since(), until, old.reservation.links());
      enter(old);
      unsavedIds.add(id);
      return old.reservation.isStranded()
          ? readmit(old)
          : new Decision(old.path(snapshot.network()), null);
    }
    requireRoom(old == null);
    Decision decision = admitInPlaceOf(old, terms);
    if (old == null) {
      calls.offered(terms, decision.path() != null);
    }
    if (decision.path() != null) {
      Instant now = events.now();
      newest = now.isAfter(newest) ? now : newest.plusNanos(1);
      HeldCall call =
          new HeldCall(
              new ReservationRecord(
                  id,
                  terms,
                  old == null ? newest : old.reservation.since(),
                  until,
                  decision.path().linkIds()));
      if (old != null) {
        unbook(old);
        leave(old);
        calls.ended(old.terms());
        calls.offered(terms, true);
      }
      call.arcs = decision.path().arcs();
      bookings.add(call.arcs, terms.bandwidthBps());
      enter(call);
      unsavedIds.add(id);
    }
    return decision;
  }

  /** Returns whether it was held. */
  boolean release(String id) {
    HeldCall call = held.remove(id);
    if (call != null) {
      unbook(call);
      leave(call);
      unsavedIds.add(id);
      calls.ended(call.terms());
    }
    return call != null;
  }

  /** Ends the leases that are over, and returns the ns until the next one is. */
  long endLeases() {
    Instant now = events.now();
    while (!leased.isEmpty()) {
      ReservationRecord first = leased.first().reservation;
      Duration left = Duration.between(now, first.until());
      if (!left.isNegative() && !left.isZero()) {
        return TimeUnit.NANOSECONDS.convert(left);
      }
      release(first.id());
      tell(first.id(), "its lease", "has ended");
    }
    return AgentThread.UNTIL_WOKEN;
  }

  /**
   * Catches up with the link state, and admits again, oldest first, the calls that it has broken.
   */
  void follow() {
    Snapshot now = round.snapshot();
    if (now.equals(snapshot)) {
      return;
    }
    snapshot = now;
    roomAppeared = true;
    Bookings.Effect effect = bookings.follow(now.state());
    if (effect == Bookings.Effect.NEW_INDICES) {
      for (HeldCall call : held.values()) {
        heapBytes -= call.heapBytes();
        call.arcs = call.arcsIn(now.network());
        heapBytes += call.heapBytes();
        bookings.add(call.arcs, call.terms().bandwidthBps());
      }
    }
    if (effect != Bookings.Effect.NONE) {
      List<HeldCall> broken =
          held.values().stream().filter(call -> call.isBroken(bookings)).toList();
      broken.forEach(this::unbook);
      broken.forEach(this::readmit);
    }
  }

  /** Tries the next stranded call if room has appeared, and returns whether there was one. */
  boolean retryOne() {
    if (toRetry.isEmpty() && roomAppeared) {
      roomAppeared = false;
      toRetry.addAll(stranded);
    }
    HeldCall call = toRetry.poll();
    if (call != null
        && call.equals(held.get(call.reservation.id()))
        && call.reservation.isStranded()) {
      readmit(call);
    }
    return call != null;
  }

  boolean hasRetries() {
    return !stranded.isEmpty() && (roomAppeared || !toRetry.isEmpty());
  }

  /** Lets go of the last state, while no reservation is held. */
  void forgetNetwork() {
    if (!snapshot.equals(NO_NETWORK)) {
      snapshot = NO_NETWORK;
      bookings.follow(LinkState.EMPTY);
    }
  }

  /** Hands the link state and the journal all that has changed. */
  void save() {
    List<String> released = new ArrayList<>();
    List<ReservationRecord> changed = new ArrayList<>();
    for (String id : unsavedIds) {
      HeldCall call = held.get(id);
      if (call == null) {
        released.add(id);
      } else {
        changed.add(call.reservation);
      }
    }
    unsavedIds.clear();
    BookingChange change = new BookingChange(released, changed, bookings.takeUnsent());
    if (!change.isEmpty()) {
      send(change);
    }
    if (heapBytes > grantedBytes || grantedBytes - heapBytes > 2 * MEMORY_STEP_BYTES) {
      grantedBytes = heapBytes;
      memory.force(grantedBytes);
    }
  }

  private void send(BookingChange change) {
    round.apply(change);
    snapshot = round.snapshot();
    bookings.acknowledge(snapshot.state());
  }

  private void requireRoom(boolean isNew) {
    if (isNew && held.size() >= MAX_RESERVATIONS) {
      throw new LimitExceededException(
          "the ledger holds at most " + MAX_RESERVATIONS + " reservations");
    }
    if (isNew && grantedBytes - heapBytes < MEMORY_STEP_BYTES / 8) {
      memory.resize(heapBytes + MEMORY_STEP_BYTES, "more reservations");
      grantedBytes = heapBytes + MEMORY_STEP_BYTES;
    }
  }

  /** A call is free to use the bandwidth of its own earlier terms. */
  private Decision admitInPlaceOf(@Nullable HeldCall old, CallTerms terms) {
    int[] arcs = old == null ? HeldCall.NO_ARCS : old.arcs;
    long bps = old == null ? 0 : old.terms().bandwidthBps();
    bookings.add(arcs, -bps);
    try {
      return admission.admit(terms, this);
    } finally {
      bookings.add(arcs, bps);
    }
  }

  private Decision readmit(HeldCall call) {
    Decision decision;
    try {
      decision = admission.admit(call.terms(), this);
    } catch (BadInputException e) {
      decision =
          new Decision(
              null, new NoPath(NoPath.Reason.DISCONNECTED, String.valueOf(e.getMessage())));
    }
    boolean wasStranded = call.reservation.isStranded();
    if (decision.path() == null && wasStranded) {
      return decision;
    }
    leave(call);
    call.arcs = decision.path() == null ? HeldCall.NO_ARCS : decision.path().arcs();
    call.reservation =
        call.reservation.over(decision.path() == null ? List.of() : decision.path().linkIds());
    bookings.add(call.arcs, call.terms().bandwidthBps());
    enter(call);
    unsavedIds.add(call.reservation.id());
    tell(
        call.reservation.id(),
        wasStranded ? "room" : "its path",
        decision.noPath() != null
            ? "is stranded: " + decision.noPath().message()
            : (wasStranded ? "is admitted again over " : "has moved to ")
                + String.join(", ", call.reservation.links()));
    return decision;
  }

  private void unbook(HeldCall call) {
    bookings.add(call.arcs, -call.terms().bandwidthBps());
    roomAppeared |= call.arcs.length > 0;
    heapBytes -= call.heapBytes();
    call.arcs = HeldCall.NO_ARCS;
    heapBytes += call.heapBytes();
  }

  /** One that is entered again keeps its place in the order of age. */
  private void enter(HeldCall call) {
    held.put(call.reservation.id(), call);
    heapBytes += call.heapBytes();
    if (call.reservation.isStranded()) {
      stranded.add(call);
    }
    if (call.reservation.until() != null) {
      leased.add(call);
    }
  }

  private void leave(HeldCall call) {
    heapBytes -= call.heapBytes();
    if (call.reservation.isStranded()) {
      stranded.remove(call);
    }
    if (call.reservation.until() != null) {
      leased.remove(call);
    }
  }

  private void tell(String id, String cause, String predicate) {
    events.record(
        snapshot.state().generation() + 1,
        EventKind.RESERVATION,
        id,
        cause,
        "reservation " + id + " " + predicate);
  }
}
