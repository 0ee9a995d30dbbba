package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private static final int BYTES_PER_HOP = 16;

  /**
   * One booking.
   *
   * @param hops all of them, unless it was restored into a network that lacks some
   */
  @SuppressWarnings("ArrayRecordComponent") // None is compared or printed.
  private record BookedPath(ReservationRecord record, BookedHop[] hops, Runnable onLost) {
    long bps() {
      return record.terms().bandwidthBps();
    }

    long heapBytes() {
      return BYTES + 2L * record.id().length() + (long) BYTES_PER_HOP * record.links().size();
    }
  }

  private final Bookings bookings;
  private final EventHistory events;
  private final UnsavedRecords unsaved;
  private final FormerWays formerWays;
  private final Map<String, BookedPath> byId = new ConcurrentHashMap<>();

  private final Set<String> incompleteIds = new HashSet<>();

  private final List<Runnable> untoldLosses = new ArrayList<>();
  private long heapBytes;

  BookedPaths(
      Collection<ReservationRecord> restored,
      Bookings bookings,
      UnsavedRecords unsaved,
      EventHistory events) {
    this.bookings = bookings;
    this.events = events;
    this.unsaved = unsaved;
    this.formerWays = new FormerWays(bookings);
    restored.forEach(record -> put(record, new int[0], () -> {}));
  }

  @Nullable ReservationRecord get(String id) {
    BookedPath path = byId.get(id);
    return path == null ? null : path.record;
  }

  Set<String> ids() {
    return byId.keySet();
  }

  long heapBytes() {
    return heapBytes + formerWays.heapBytes();
  }

  /** Returns the position of the way that it has booked. With none, the old booking stays. */
  int book(PathBookings.Request request, Runnable onLost) {
    BookedPath old = byId.get(request.id());
    CallTerms terms = new CallTerms(request.from(), request.to(), "", "", request.bandwidthBps());
    Instant since = old == null ? events.now() : old.record.since();
    for (int way = 0; way < request.ways().size(); way++) {
      ReservationRecord record =
          new ReservationRecord(request.id(), terms, since, null, request.ways().get(way));
      int[] arcs = record.arcs(bookings.network());
      if (arcs.length > 0 && fits(arcs, request, old)) {
        put(record, arcs, onLost);
        return way;
      }
    }
    return PathBookings.NO_ROOM;
  }

  void release(String id) {
    BookedPath old = byId.remove(id);
    if (old != null) {
      unbook(old);
      formerWays.release(id);
      unsaved.remove(id);
    }
  }

  /**
   * The router has a path on some links, so it has left all others, if those are still the ones.
   */
  void confirm(String id, List<String> links) {
    ReservationRecord record = get(id);
    if (record != null && record.links().equals(links)) {
      formerWays.release(id);
    }
  }

  void rename(String id, String newId) {
    BookedPath old = byId.get(id);
    if (old != null) {
      release(id);
      release(newId);
      ReservationRecord was = old.record;
      put(
          new ReservationRecord(newId, was.terms(), was.since(), null, was.links()),
          was.survivingArcs(bookings.network()),
          () -> {});
    }
  }

  /** Books what new indices have brought of the paths that were restored in part. */
  void completeRestored() {
    for (String id : List.copyOf(incompleteIds)) {
      BookedPath path = Objects.requireNonNull(byId.get(id));
      bookings.doubt(put(path.record, path.record.survivingArcs(bookings.network()), path.onLost));
    }
  }

  /** Follows a new state, once the calls that it has broken are displaced. */
  void follow(List<BookedHop> harmed) {
    formerWays.follow();
    for (BookedHop hop : harmed) {
      if (bookings.isOverbooked(hop)) {
        shedOverbooked();
        return;
      }
    }
  }

  /** Ends the newest bookings on each arc that lacks the capacity for them all. */
  private void shedOverbooked() {

    List<BookedPath> newestFirst =
        byId.values().stream()
            .filter(path -> isOverbooked(path.hops))
            .sorted(Comparator.comparing((BookedPath path) -> path.record.since()).reversed())
            .toList();
    for (BookedPath path : newestFirst) {
      if (isOverbooked(path.hops)) {
        release(path.record.id());
        untoldLosses.add(path.onLost);
      }
    }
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
  private boolean fits(int[] arcs, PathBookings.Request request, @Nullable BookedPath old) {
    for (int arc : arcs) {
      long bps = request.bandwidthBps();
      boolean fits =
          (old == null && request.isInUse())
              ? bookings.unbookedBps(arc) >= bps
              : bookings.hasRoom(arc, bps - ownBps(old, arc));
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  private long ownBps(@Nullable BookedPath path, int arc) {
    if (path == null) {
      return 0;
    }
    return BookedHop.isAmong(arc, path.hops) ? path.bps() : formerWays.bps(path.record.id(), arc);
  }

  private boolean isOverbooked(BookedHop[] hops) {
    return Arrays.stream(hops).anyMatch(bookings::isOverbooked);
  }

  private BookedHop[] put(ReservationRecord record, int[] arcs, Runnable onLost) {
    BookedHop[] hops = bookings.book(arcs, record.terms().bandwidthBps());
    BookedPath next = new BookedPath(record, hops, onLost);
    BookedPath old = byId.put(record.id(), next);
    if (old != null) {
      unbook(old);
      formerWays.add(old.record, record.links(), hops);
    }
    heapBytes += next.heapBytes();
    if (arcs.length < record.links().size()) {
      incompleteIds.add(record.id());
    }
    if (old == null || !old.record.equals(record)) {
      unsaved.put(record);
    }
    return hops;
  }

  private void unbook(BookedPath path) {
    bookings.unbook(path.hops, path.bps());
    incompleteIds.remove(path.record.id());
    heapBytes -= path.heapBytes();
  }
}
