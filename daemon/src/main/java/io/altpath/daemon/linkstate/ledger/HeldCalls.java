package io.altpath.daemon.linkstate.ledger;

import com.google.common.collect.Collections2;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.route.Segment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * The reservations, with their bookings and the indices that spare any change a look at them all.
 * Conductor only.
 */
final class HeldCalls {
  private static final int BYTES_PER_SET = 64;

  /** A hop's set of calls shrinks once it fills less than one part in this many. */
  private static final int SPARSE = 16;

  private final Bookings bookings;
  private final UnsavedRecords unsaved;
  private final Map<String, HeldCall> byId = new LinkedHashMap<>();

  /** Hops name their calls by number, so the collector has no references of theirs to follow. */
  private final List<@Nullable HeldCall> byNumber = new ArrayList<>();

  private final IntArrayList freeNumbers = new IntArrayList();
  private final NavigableSet<HeldCall> stranded = new TreeSet<>(HeldCall.OLDEST_FIRST);
  private final NavigableSet<HeldCall> leased =
      new TreeSet<>(
          Comparator.comparing((HeldCall call) -> Objects.requireNonNull(call.reservation.until()))
              .thenComparing(HeldCall.OLDEST_FIRST));
  private final Set<HeldCall> withSegments = new LinkedHashSet<>();

  /** The class of each call that has a path but no segment list. */
  private final Multiset<String> bareClasses = HashMultiset.create();

  private long serials;
  private long heapBytes;

  HeldCalls(Bookings bookings, UnsavedRecords unsaved) {
    this.bookings = bookings;
    this.unsaved = unsaved;
  }

  @Nullable HeldCall get(String id) {
    return byId.get(id);
  }

  /** Oldest first. */
  Collection<HeldCall> all() {
    return byId.values();
  }

  /** Oldest first. */
  NavigableSet<HeldCall> stranded() {
    return stranded;
  }

  @Nullable HeldCall firstLeaseToEnd() {
    return leased.isEmpty() ? null : leased.first();
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Returns the calls over some hops that can no longer carry them. */
  List<HeldCall> brokenOn(List<BookedHop> harmed) {
    List<HeldCall> broken = new ArrayList<>();
    for (BookedHop hop : harmed) {
      boolean breaksAll = bookings.isHarmed(hop, false);
      if (hop.calls != null) {
        for (IntHashSet.IntIterator each = hop.calls.iterator(); each.hasNext(); ) {
          HeldCall call = Objects.requireNonNull(byNumber.get(each.nextValue()));
          if (breaksAll || !call.hops[0].equals(hop)) {
            broken.add(call);
          }
        }
      }
    }
    return broken;
  }

  /** Returns the calls that have a segment list, or have a path and a class that needs one. */
  Collection<HeldCall> toEncode(Predicate<String> limitsSegments) {
    return bareClasses.elementSet().stream().noneMatch(limitsSegments)
        ? withSegments
        : Collections2.filter(
            all(),
            call -> !call.segments.isEmpty() || limitsSegments.test(call.terms().className()));
  }

  /** Takes the newest call, which has booked nothing yet. */
  HeldCall add(ReservationRecord record) {
    if (freeNumbers.isEmpty()) {
      freeNumbers.addInt(byNumber.size());
      byNumber.add(null);
    }
    HeldCall call = new HeldCall(serials++, freeNumbers.popInt(), record);
    byNumber.set(call.number, call);
    byId.put(record.id(), call);
    enter(call);
    return call;
  }

  void remove(HeldCall call) {
    unbook(call);
    leave(call);
    byId.remove(call.reservation.id());
    byNumber.set(call.number, null);
    freeNumbers.addInt(call.number);
    unsaved.remove(call.reservation.id());
  }

  /** Only a call that has booked nothing may get other terms. */
  void setRecord(HeldCall call, ReservationRecord record) {
    leave(call);
    call.reservation = record;
    enter(call);
  }

  /** Books arcs for a call that has none, and leaves its record as it is. */
  void book(HeldCall call, int[] arcs, List<Segment> segments) {
    setPath(call, bookings.book(arcs, call.terms().bandwidthBps()), segments);
    for (BookedHop hop : call.hops) {
      heapBytes -= indexBytes(hop);
      if (hop.calls == null) {
        hop.calls = new IntHashSet();
      }
      hop.calls.add(call.number);
      heapBytes += indexBytes(hop);
    }
  }

  void setSegments(HeldCall call, List<Segment> segments) {
    setPath(call, call.hops, segments);
  }

  void unbook(HeldCall call) {
    for (BookedHop hop : call.hops) {
      heapBytes -= indexBytes(hop);
      IntHashSet calls = Objects.requireNonNull(hop.calls);
      calls.remove(call.number);
      if (calls.isEmpty()) {
        hop.calls = null;
      } else if (calls.size() < calls.capacity() / SPARSE) {
        calls.compact();
      }
      heapBytes += indexBytes(hop);
    }
    bookings.unbook(call.hops, call.terms().bandwidthBps());
    setPath(call, BookedHop.NONE, List.of());
  }

  private void setPath(HeldCall call, BookedHop[] hops, List<Segment> segments) {
    heapBytes -= call.heapBytes();
    if (!call.segments.isEmpty()) {
      withSegments.remove(call);
    } else if (call.isBooked()) {
      bareClasses.remove(call.terms().className());
    }
    call.hops = hops;
    call.segments = segments;
    if (!call.segments.isEmpty()) {
      withSegments.add(call);
    } else if (call.isBooked()) {
      bareClasses.add(call.terms().className());
    }
    heapBytes += call.heapBytes();
  }

  private void enter(HeldCall call) {
    heapBytes += call.heapBytes();
    unsaved.put(call.reservation);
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

  private static long indexBytes(BookedHop hop) {
    return hop.calls == null ? 0 : BYTES_PER_SET + (long) Integer.BYTES * hop.calls.capacity();
  }
}
