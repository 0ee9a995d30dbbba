package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.graph.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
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
  private static final int BYTES_PER_TOTAL = 96;

  /** One direction of a link, by ids. */
  private record Hop(String link, String tail) {}

  /**
   * What all paths have booked on a hop. New indices then cost a look-up a hop, and none a path.
   */
  private static final class HopTotal {
    final Hop hop;
    int arc = Network.ABSENT;
    long bps;

    HopTotal(Hop hop) {
      this.hop = hop;
    }
  }

  /**
   * One booking.
   *
   * @param hops all of them, unless it was restored into a network that lacks some
   */
  private record BookedPath(ReservationRecord record, List<HopTotal> hops, Runnable onLost) {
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
  private final Map<Hop, HopTotal> totals = new HashMap<>();
  private final Set<String> incompleteIds = new HashSet<>();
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
    restored.forEach(record -> put(record, HeldCall.NO_ARCS, () -> {}));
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
    return heapBytes + (long) BYTES_PER_TOTAL * totals.size();
  }

  /** Returns the position of the way that it has booked. With none, the old booking stays. */
  int book(PathBookings.Request request, Runnable onLost) {
    BookedPath old = byId.get(request.id());
    CallTerms terms = new CallTerms(request.from(), request.to(), "", "", request.bandwidthBps());
    Instant since = old == null ? events.now() : old.record.since();
    for (int way = 0; way < request.ways().size(); way++) {
      ReservationRecord record =
          new ReservationRecord(request.id(), terms, since, null, request.ways().get(way));
      int[] arcs = record.survivingArcs(network());
      if (arcs.length == record.links().size() && fits(arcs, request, old)) {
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
      unsavedIds.add(id);
    }
  }

  void rename(String id, String newId) {
    BookedPath old = byId.get(id);
    if (old != null) {
      release(id);
      ReservationRecord was = old.record;
      put(
          new ReservationRecord(newId, was.terms(), was.since(), null, was.links()),
          was.survivingArcs(network()),
          () -> {});
    }
  }

  /**
   * Books every path again, after the bookings have been cleared for new indices. Returns whether
   * an arc may now be overbooked.
   */
  boolean reindex() {
    Network network = network();

    boolean inDoubt = !incompleteIds.isEmpty();
    for (HopTotal total : totals.values()) {
      int same = total.arc == Network.ABSENT ? Network.ABSENT : bookings.unchangedArc(total.arc);
      total.arc =
          same != Network.ABSENT
              ? same
              : ReservationRecord.arcLeaving(
                  network, network.nodeIndex(total.hop.tail), total.hop.link);
      if (total.arc != Network.ABSENT) {
        bookings.add(total.arc, total.bps);
        inDoubt |= same == Network.ABSENT;
      }
    }
    for (String id : List.copyOf(incompleteIds)) {
      BookedPath path = Objects.requireNonNull(byId.get(id));
      put(path.record, path.record.survivingArcs(network), path.onLost);
    }
    return inDoubt;
  }

  /** Ends the newest bookings on each arc that lacks the capacity for them all. */
  void shedOverbooked() {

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
  private boolean fits(int[] arcs, PathBookings.Request request, @Nullable BookedPath old) {
    for (int arc : arcs) {
      long roomBps =
          old == null && request.isInUse() ? bookings.unbookedBps(arc) : bookings.roomBps(arc);
      if (roomBps < request.bandwidthBps() && roomBps + ownBps(old, arc) < request.bandwidthBps()) {
        return false;
      }
    }
    return true;
  }

  private static long ownBps(@Nullable BookedPath path, int arc) {
    return path != null && path.hops.stream().anyMatch(total -> total.arc == arc) ? path.bps() : 0;
  }

  private boolean isOverbooked(List<HopTotal> hops) {
    for (HopTotal total : hops) {
      if (total.arc != Network.ABSENT && bookings.isOverbooked(total.arc)) {
        return true;
      }
    }
    return false;
  }

  private void put(ReservationRecord record, int[] arcs, Runnable onLost) {
    List<HopTotal> hops = new ArrayList<>(arcs.length);
    for (int arc : arcs) {
      Hop hop =
          new Hop(network().linkId(Network.linkOf(arc)), network().nodeId(network().tail(arc)));
      HopTotal total = totals.computeIfAbsent(hop, HopTotal::new);
      total.arc = arc;
      add(total, record.terms().bandwidthBps());
      hops.add(total);
    }
    BookedPath next = new BookedPath(record, hops, onLost);
    BookedPath old = byId.put(record.id(), next);
    if (old != null) {
      unbook(old);
    }
    heapBytes += next.heapBytes();
    if (arcs.length < record.links().size()) {
      incompleteIds.add(record.id());
    }
    if (old == null || !old.record.equals(record)) {
      unsavedIds.add(record.id());
    }
  }

  private void unbook(BookedPath path) {
    path.hops.forEach(total -> add(total, -path.bps()));
    incompleteIds.remove(path.record.id());
    heapBytes -= path.heapBytes();
    onRoom.run();
  }

  private void add(HopTotal total, long bps) {
    total.bps += bps;
    if (total.arc != Network.ABSENT) {
      bookings.add(total.arc, bps);
    }
    if (total.bps == 0) {
      totals.remove(total.hop);
    }
  }

  private Network network() {
    return bookings.state().network();
  }
}
