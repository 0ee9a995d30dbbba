package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.RoundStage.Round;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.events.EventHistory;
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
import io.altpath.route.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Admits and ends calls, and keeps their bookings and the paths' in step with the link state.
 * Conductor only.
 */
final class Ledger implements Admission.Room {
  static final int MAX_RESERVATIONS = 1_000_000;
  private static final long MEMORY_STEP_BYTES = 256 << 10;

  /** While displaced calls are admitted again, the links hear of it once in this many rounds. */
  private static final int ROUNDS_PER_PUBLICATION = 16;

  private static final Snapshot NO_NETWORK = new Snapshot(LinkState.EMPTY);

  private final Admission admission;
  private final CallListener calls;
  private final EventHistory events;
  private final MemoryGrant memory;
  private final Round round;
  private final Bookings bookings = new Bookings();
  private final UnsavedRecords unsaved = new UnsavedRecords();
  private final HeldCalls held = new HeldCalls(bookings, unsaved);
  private final BookedPaths paths;
  private final Readmissions readmissions;

  private Snapshot snapshot = NO_NETWORK;
  private Instant newest = Instant.MIN;

  /** Whether the restored calls have yet to see a network. */
  private boolean restoring = true;

  /** For how many more rounds the link state may lack the latest bookings. */
  private int roundsToWait;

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
    this.paths =
        new BookedPaths(
            restored.stream().filter(ReservationRecord::isOfPath).toList(),
            bookings,
            unsaved,
            events);
    this.readmissions = new Readmissions(held, bookings, admission, this, events);
    restored.stream()
        .filter(record -> !record.isOfPath())
        .sorted(Comparator.comparing(ReservationRecord::since))
        .forEach(record -> newest = held.add(record).reservation.since());
    unsaved.clear();
  }

  @Override
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public boolean has(int arc, long bps) {
    return bookings.hasRoom(arc, bps);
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

  Readmissions readmissions() {
    return readmissions;
  }

  HeldCalls held() {
    return held;
  }

  /** Whether it holds nothing, and has saved that. */
  boolean isEmpty() {
    return held.all().isEmpty() && paths.ids().isEmpty() && unsaved.isEmpty();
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
    if (old == null) {
      return admit(id, terms, until);
    }
    return old.terms().equals(terms) ? renew(old, until) : change(old, terms, until);
  }

  /** Returns whether it was held. */
  boolean release(String id) {
    HeldCall call = held.get(id);
    if (call != null) {
      held.remove(call);
      readmissions.forget(call);
      call.onEnd.run();
    }
    return call != null;
  }

  /** Returns the ns until the next lease ends, or 0 if it is over. */
  long untilLeaseEndsNs() {
    HeldCall first = held.firstLeaseToEnd();
    return first == null
        ? AgentThread.UNTIL_WOKEN
        : Math.max(
            0,
            TimeUnit.NANOSECONDS.convert(
                Duration.between(events.now(), first.reservation.until())));
  }

  /**
   * Ends one lease that is over, or else mends one call that a change has touched, and returns
   * whether there was any. No request may be served while there is.
   */
  boolean catchUpOne() {
    if (untilLeaseEndsNs() > 0) {
      return readmissions.catchUpOne();
    }
    HeldCall call = Objects.requireNonNull(held.firstLeaseToEnd());
    release(call.reservation.id());
    readmissions.tell(call, "its lease", "has ended");
    return true;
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
    roundsToWait = 0;
    if (bookings.follow(now.state())) {
      bookRestored();
      paths.completeRestored();
    }
    List<BookedHop> harmed = bookings.takeHarmed();
    held.brokenOn(harmed).forEach(readmissions::displace);
    paths.follow(harmed);
    if (hasNewView) {
      readmissions.outdateLists();
    }
    return true;
  }

  /** While it is empty, it keeps no state alive that the conductor has left behind. */
  void forgetOldNetwork() {
    if (!snapshot.equals(NO_NETWORK) && !snapshot.equals(round.snapshot())) {
      snapshot = NO_NETWORK;
      bookings.follow(LinkState.EMPTY);
    }
  }

  /**
   * Hands the link state and the journal what has changed.
   *
   * @param isAwaited whether an answer waits for the state to show it all. If not, the links may
   *     hear later, since the calls of one failure change the same ones round after round
   */
  void save(boolean isAwaited) {
    readmissions.endRound();
    boolean linksWait = !isAwaited && roundsToWait > 0 && readmissions.hasDisplaced();
    roundsToWait = linksWait ? roundsToWait - 1 : ROUNDS_PER_PUBLICATION - 1;
    BookingChange change = unsaved.take(linksWait ? Map.of() : bookings.takeUnsent());
    if (!change.isEmpty()) {
      send(change);
    }
    long heapBytes = heapBytes();
    if (heapBytes > grantedBytes || grantedBytes - heapBytes > 2 * MEMORY_STEP_BYTES) {
      grantedBytes = heapBytes;
      memory.force(grantedBytes);
    }
  }

  private Decision admit(String id, CallTerms terms, @Nullable Instant until) {
    requireRoomForOneMore();
    Decision decision = admission.admit(terms, this);
    Path path = decision.path();
    Runnable onEnd = calls.offered(terms, path != null);
    if (path != null) {
      Instant now = events.now();
      newest = now.isAfter(newest) ? now : newest.plusNanos(1);
      HeldCall call =
          held.add(new ReservationRecord(id, terms, newest, until, HeldCall.links(path)));
      held.book(call, path.arcs(), path.segments());
      call.onEnd = onEnd;
    }
    return decision;
  }

  private Decision renew(HeldCall call, @Nullable Instant until) {
    ReservationRecord old = call.reservation;
    held.setRecord(
        call, new ReservationRecord(old.id(), old.terms(), old.since(), until, old.links()));
    return call.isBooked()
        ? new Decision(call.barePath(snapshot.network()).withSegments(call.segments), null)
        : readmissions.readmit(call);
  }

  /** A call is free to use the bandwidth of its own earlier terms. */
  private Decision change(HeldCall call, CallTerms terms, @Nullable Instant until) {
    ReservationRecord old = call.reservation;
    Decision decision;
    bookings.adjust(call.hops, -old.terms().bandwidthBps());
    try {
      decision = admission.admit(terms, this);
    } finally {
      bookings.adjust(call.hops, old.terms().bandwidthBps());
    }
    Path path = decision.path();
    if (path != null) {
      held.unbook(call);
      held.setRecord(
          call, new ReservationRecord(old.id(), terms, old.since(), until, HeldCall.links(path)));
      held.book(call, path.arcs(), path.segments());
      call.onEnd.run();
      call.onEnd = calls.offered(terms, true);
    }
    return decision;
  }

  private void bookRestored() {
    if (restoring) {
      restoring = false;
      for (HeldCall call : held.all()) {
        int[] arcs = call.reservation.arcs(snapshot.network());
        if (arcs.length > 0) {
          held.book(call, arcs, List.of());
          bookings.doubt(call.hops);
        } else if (!call.reservation.isStranded()) {
          readmissions.displace(call);
        }
      }
    }
  }

  private void send(BookingChange change) {
    round.apply(change);
    snapshot = round.snapshot();
    bookings.acknowledge(snapshot.state());
  }

  private long heapBytes() {
    return held.heapBytes() + paths.heapBytes() + bookings.heapBytes();
  }

  private void requireRoomForOneMore() {
    if (held.all().size() >= MAX_RESERVATIONS) {
      throw new LimitExceededException(
          "the ledger holds at most " + MAX_RESERVATIONS + " reservations");
    }
    long heapBytes = heapBytes();
    if (grantedBytes - heapBytes < MEMORY_STEP_BYTES / 8) {
      memory.resize(heapBytes + MEMORY_STEP_BYTES, "more reservations");
      grantedBytes = heapBytes + MEMORY_STEP_BYTES;
    }
  }
}
