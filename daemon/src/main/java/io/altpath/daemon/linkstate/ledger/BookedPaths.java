package io.altpath.daemon.linkstate.ledger;

import com.google.common.primitives.Ints;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.graph.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The ledger's bookings for routers' paths. It never moves one, since only the path's keeper can
 * tell the router. So a booking outlasts a failure, and the path can reuse what is left of it.
 * Conductor only, but for {@link #get}.
 */
final class BookedPaths {
  private static final int BYTES = 480;
  private static final int BYTES_PER_HOP = 8;

  /**
   * One booking.
   *
   * @param arcs those of its links that the present network has
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed in place.
  private record BookedPath(ReservationRecord record, int[] arcs, Runnable onLost) {
    long bps() {
      return record.terms().bandwidthBps();
    }

    long heapBytes() {
      return BYTES + 2L * record.id().length() + (long) BYTES_PER_HOP * record.links().size();
    }
  }

  private final Bookings bookings;
  private final EventHistory events;
  private final Runnable onRoom;
  private final Map<String, BookedPath> byId = new ConcurrentHashMap<>();
  private final Set<String> unsavedIds = new LinkedHashSet<>();
  private final List<Runnable> untoldLosses = new ArrayList<>();
  private long heapBytes;

  BookedPaths(
      Collection<ReservationRecord> restored,
      Bookings bookings,
      EventHistory events,
      Runnable onRoom) {
    this.bookings = bookings;
    this.events = events;
    this.onRoom = onRoom;
    restored.forEach(record -> put(new BookedPath(record, HeldCall.NO_ARCS, () -> {})));
    unsavedIds.clear();
  }

  @Nullable ReservationRecord get(String id) {
    BookedPath path = byId.get(id);
    return path == null ? null : path.record;
  }

  Set<String> ids() {
    return byId.keySet();
  }

  boolean isIdle() {
    return byId.isEmpty() && unsavedIds.isEmpty();
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Returns the position of the way that it has booked. With none, the old booking stays. */
  int book(PathBookings.Request request, Runnable onLost) {
    BookedPath old = byId.get(request.id());
    CallTerms terms = new CallTerms(request.from(), request.to(), "", "", request.bandwidthBps());
    Instant since = old == null ? events.now() : old.record.since();
    for (int way = 0; way < request.ways().size(); way++) {
      ReservationRecord record =
          new ReservationRecord(request.id(), terms, since, null, request.ways().get(way));
      BookedPath next = new BookedPath(record, record.survivingArcs(network()), onLost);
      if (next.arcs.length == record.links().size() && fits(next, old, request.isInUse())) {
        put(next);
        return way;
      }
    }
    return PathBookings.NO_ROOM;
  }

  void release(String id) {
    BookedPath old = byId.remove(id);
    if (old != null) {
      unbook(old);
      unsavedIds.add(id);
    }
  }

  void rename(String id, String newId) {
    BookedPath old = byId.get(id);
    if (old != null) {
      release(id);
      ReservationRecord was = old.record;
      put(
          new BookedPath(
              new ReservationRecord(newId, was.terms(), was.since(), null, was.links()),
              old.arcs,
              () -> {}));
    }
  }

  /** Books every path again, after the bookings have been cleared for new indices. */
  void reindex() {
    byId.replaceAll(
        (id, old) -> new BookedPath(old.record, old.record.survivingArcs(network()), old.onLost));
    byId.values().forEach(path -> bookings.add(path.arcs, path.bps()));
  }

  /** Ends the newest bookings on each arc that lacks the capacity for them all. */
  void shedOverbooked() {
    List<BookedPath> newestFirst =
        byId.values().stream()
            .filter(this::isOverbooked)
            .sorted(Comparator.comparing((BookedPath path) -> path.record.since()).reversed())
            .toList();
    for (BookedPath path : newestFirst) {
      if (isOverbooked(path)) {
        release(path.record.id());
        untoldLosses.add(path.onLost);
      }
    }
  }

  /** Adds what the journal has yet to hear. */
  void takeUnsaved(List<String> released, List<ReservationRecord> changed) {
    for (String id : unsavedIds) {
      ReservationRecord record = get(id);
      if (record == null) {
        released.add(id);
      } else {
        changed.add(record);
      }
    }
    unsavedIds.clear();
  }

  /** Call it once the state without the lost bookings is published. */
  void tellLosses() {
    untoldLosses.forEach(Runnable::run);
    untoldLosses.clear();
  }

  /**
   * A path's own traffic is in the reported load. So what it has booked counts as room, and one
   * that is in use with no booking needs only the capacity.
   */
  private boolean fits(BookedPath next, @Nullable BookedPath old, boolean isInUse) {
    for (int arc : next.arcs) {
      long roomBps =
          old == null
              ? isInUse ? bookings.unbookedBps(arc) : bookings.roomBps(arc)
              : bookings.roomBps(arc) + (Ints.contains(old.arcs, arc) ? old.bps() : 0);
      if (roomBps < next.bps()) {
        return false;
      }
    }
    return true;
  }

  private boolean isOverbooked(BookedPath path) {
    for (int arc : path.arcs) {
      if (bookings.isOverbooked(arc)) {
        return true;
      }
    }
    return false;
  }

  private void put(BookedPath next) {
    BookedPath old = byId.put(next.record.id(), next);
    if (old != null) {
      unbook(old);
    }
    bookings.add(next.arcs, next.bps());
    heapBytes += next.heapBytes();
    if (old == null || !old.record.equals(next.record)) {
      unsavedIds.add(next.record.id());
    }
  }

  private void unbook(BookedPath path) {
    bookings.add(path.arcs, -path.bps());
    heapBytes -= path.heapBytes();
    onRoom.run();
  }

  private Network network() {
    return bookings.state().network();
  }
}
