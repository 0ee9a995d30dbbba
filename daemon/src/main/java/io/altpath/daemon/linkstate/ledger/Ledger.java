package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.RoundStage.Round;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.linkstate.ledger.Admission.Decision;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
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
  private final MemoryGrant pathMemory;
  private final Round round;
  private final Bookings bookings = new Bookings();
  private final BookedPaths paths;
  private final Map<String, HeldCall> held = new LinkedHashMap<>();
  private final NavigableSet<HeldCall> stranded = new TreeSet<>(HeldCall.OLDEST_FIRST);

  /**
   * Those that have lost their paths, hold nothing, and have yet to be admitted again or stranded.
   */
  private final NavigableSet<HeldCall> displaced = new TreeSet<>(HeldCall.OLDEST_FIRST);

  /** Those whose segment lists are older than the last change of the IGP. */
  private final Set<HeldCall> staleLists = new LinkedHashSet<>();

  private final NavigableSet<HeldCall> leased =
      new TreeSet<>(
          Comparator.comparing((HeldCall call) -> Objects.requireNonNull(call.reservation.until()))
              .thenComparing(HeldCall.OLDEST_FIRST));
  private final Set<String> unsavedIds = new LinkedHashSet<>();

  /** Terms that have found no room since any last appeared, so that like calls share one search. */
  private final Map<CallTerms, Decision> blocked = new HashMap<>();

  private @Nullable HeldCall nextToRetry;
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
    this.pathMemory = account.open(MemoryUse.RESERVATIONS);
    this.round = round;
    this.paths =
        new BookedPaths(
            restored.stream().filter(ReservationRecord::isOfPath).toList(),
            bookings,
            events,
            this::noteRoom);
    restored.stream()
        .filter(record -> !record.isOfPath())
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

  BookedPaths paths() {
    return paths;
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
    if (id.startsWith(ReservationRecord.PATH_PREFIX)) {
      throw new BadInputException(
          "id: those that begin with "
              + SafeText.quote(ReservationRecord.PATH_PREFIX)
              + " are kept for routers' paths");
    }
    HeldCall old = held.get(id);
    if (old != null && old.terms().equals(terms)) {
      leave(old);
      old.reservation =
          new ReservationRecord(id, terms, old.reservation.since(), until, old.reservation.links());
      enter(old);
      unsavedIds.add(id);
      return old.reservation.isStranded()
          ? readmit(old)
          : new Decision(HeldCall.path(snapshot.network(), old.arcs, old.segments), null);
    }
    requireRoom(old == null);
    Decision decision = admitInPlaceOf(old, terms);
    if (old == null && decision.path() == null) {
      calls.offered(terms, false);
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
        old.onEnd.run();
      }
      call.onEnd = calls.offered(terms, true);
      call.arcs = decision.path().arcs();
      call.segments = decision.path().segments();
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
      call.onEnd.run();
    }
    return call != null;
  }

  /** Returns the ns until the next lease ends, or 0 if it is over. */
  long untilLeaseEndsNs() {
    return leased.isEmpty()
        ? AgentThread.UNTIL_WOKEN
        : Math.max(
            0,
            TimeUnit.NANOSECONDS.convert(
                Duration.between(events.now(), leased.first().reservation.until())));
  }

  /**
   * Ends one lease that is over, or renews one stale list, or else admits again the oldest
   * displaced call, and returns whether there was any. No request may be served while there is.
   */
  boolean catchUpOne() {
    if (untilLeaseEndsNs() == 0) {
      String id = leased.first().reservation.id();
      release(id);
      tell(id, "its lease", "has ended");
      return true;
    }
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

  /**
   * Takes the present link state, and displaces the calls that it has broken. Returns whether it is
   * new.
   */
  boolean follow() {
    Snapshot now = round.snapshot();
    if (now.equals(snapshot)) {
      return false;
    }
    boolean hasNewView =
        !Objects.equals(now.network().segmentView(), snapshot.network().segmentView());
    snapshot = now;
    noteRoom();
    Bookings.Effect effect = bookings.follow(now.state());
    if (effect == Bookings.Effect.NEW_INDICES) {
      for (HeldCall call : held.values()) {
        heapBytes -= call.heapBytes();
        call.arcs = displaced.contains(call) ? HeldCall.NO_ARCS : call.arcsIn(now.network());
        heapBytes += call.heapBytes();
        bookings.add(call.arcs, call.terms().bandwidthBps());
      }
    }
    boolean mayShed =
        effect == Bookings.Effect.NEW_INDICES ? paths.reindex() : bookings.hasOverbookedChange();
    if (effect != Bookings.Effect.NONE) {
      List<HeldCall> broken =
          held.values().stream().filter(call -> call.isBroken(bookings)).toList();
      broken.forEach(this::unbook);
      displaced.addAll(broken);
    }
    if (mayShed) {
      paths.shedOverbooked();
    }
    if (hasNewView) {
      held.values().stream()
          .filter(call -> !call.segments.isEmpty() || admission.limitsSegments(call.terms()))
          .forEach(staleLists::add);
    }
    return true;
  }

  /** Tries the next stranded call if room has appeared, and returns whether there was one. */
  boolean retryOne() {
    if (nextToRetry == null && roomAppeared && !stranded.isEmpty()) {
      roomAppeared = false;
      nextToRetry = stranded.first();
    }
    HeldCall call = nextToRetry == null ? null : stranded.ceiling(nextToRetry);
    nextToRetry = call == null ? null : stranded.higher(call);
    if (call != null) {
      readmit(call);
    }
    return call != null;
  }

  boolean hasRetries() {
    return !stranded.isEmpty() && (roomAppeared || nextToRetry != null);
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
    paths.takeUnsaved(released, changed);
    if (displaced.isEmpty() && !hasRetries()) {
      blocked.clear();
    }
    BookingChange change = new BookingChange(released, changed, bookings.takeUnsent());
    if (!change.isEmpty()) {
      send(change);
    }
    pathMemory.force(paths.heapBytes());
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

  /** Its service, its class or one of its ends may have gone since it was first admitted. */
  private Decision admitAgain(CallTerms terms) {
    try {
      return admission.admit(terms, this);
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
    Path bare = HeldCall.path(snapshot.network(), call.arcs, List.of());
    Path encoded = bare == null ? null : admission.encode(call.terms(), bare);
    heapBytes -= call.heapBytes();
    call.segments = encoded == null ? List.of() : encoded.segments();
    heapBytes += call.heapBytes();
    if (bare != null && encoded == null) {
      unbook(call);
      displaced.add(call);
    }
  }

  private Decision readmit(HeldCall call) {
    Decision known = blocked.get(call.terms());
    Decision decision = known == null ? admitAgain(call.terms()) : known;
    if (decision.path() == null) {
      blocked.put(call.terms(), decision);
    }
    boolean wasStranded = call.reservation.isStranded();
    if (decision.path() == null && wasStranded) {
      return decision;
    }
    leave(call);
    call.arcs = decision.path() == null ? HeldCall.NO_ARCS : decision.path().arcs();
    call.segments = decision.path() == null ? List.of() : decision.path().segments();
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
    if (call.arcs.length > 0) {
      noteRoom();
    }
    heapBytes -= call.heapBytes();
    call.arcs = HeldCall.NO_ARCS;
    heapBytes += call.heapBytes();
  }

  private void noteRoom() {
    roomAppeared = true;
    blocked.clear();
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
    displaced.remove(call);
    staleLists.remove(call);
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
