package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.ReservationRecord;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.IntArrayList;

/**
 * The ways that paths have been moved from, until their routers confirm the move. A router that
 * refuses or does not answer forwards on, so such a way stays booked for as long as it is up, as in
 * make-before-break. What it shares with the path's new way counts once. Conductor only.
 */
final class FormerWays {
  private static final int BYTES_PER_WAY = 320;
  private static final int BYTES_PER_HOP = 8;

  /** Those of one path. */
  private static final class Ways {
    final Map<List<String>, ReservationRecord> byLinks = new LinkedHashMap<>();
    BookedHop[] present = BookedHop.NONE;
    BookedHop[] hops = BookedHop.NONE;
    long bps;
  }

  private final Bookings bookings;
  private final Map<String, Ways> byId = new LinkedHashMap<>();
  private long heapBytes;

  FormerWays(Bookings bookings) {
    this.bookings = bookings;
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Returns what a path's former ways hold on an arc. */
  long bps(String id, int arc) {
    Ways ways = byId.get(id);
    return ways != null && BookedHop.isAmong(arc, ways.hops) ? ways.bps : 0;
  }

  /** Takes a path's booking that has just ended, and the links and hops of the one in its place. */
  void add(ReservationRecord old, List<String> links, BookedHop[] present) {
    if (old.links().equals(links) && !byId.containsKey(old.id())) {
      return;
    }
    Ways ways = byId.computeIfAbsent(old.id(), id -> new Ways());
    heapBytes -= heapBytes(ways);
    ways.byLinks.put(old.links(), old);
    ways.byLinks.remove(links);
    ways.present = present;
    heapBytes += heapBytes(ways);
    rebook(ways);
  }

  void release(String id) {
    Ways ways = byId.remove(id);
    if (ways != null) {
      heapBytes -= heapBytes(ways);
      bookings.unbook(ways.hops, ways.bps);
    }
  }

  /** Follows a new state, in which a way may have failed, come back or lost its capacity. */
  void follow() {
    byId.values().forEach(this::rebook);
  }

  /** A way that has failed carries nothing, and other paths may need what is left of it at once. */
  private void rebook(Ways ways) {
    bookings.unbook(ways.hops, ways.bps);
    ways.bps = 0;
    IntArrayList wanted = new IntArrayList();
    for (ReservationRecord way : ways.byLinks.values()) {
      int[] arcs = way.arcs(bookings.network());
      if (isUp(arcs)) {
        ways.bps = Math.max(ways.bps, way.terms().bandwidthBps());
        for (int arc : arcs) {
          if (!BookedHop.isAmong(arc, ways.present) && !wanted.containsInt(arc)) {
            wanted.addInt(arc);
          }
        }
      }
    }
    wanted.removeIfInt(arc -> bookings.unbookedBps(arc) < ways.bps);
    ways.hops = bookings.book(wanted.toIntArray(), ways.bps);
  }

  private boolean isUp(int[] arcs) {
    for (int arc : arcs) {
      if (BookedHop.isDown(bookings.network(), arc)) {
        return false;
      }
    }
    return arcs.length > 0;
  }

  private static long heapBytes(Ways ways) {
    long bytes = 0;
    for (List<String> links : ways.byLinks.keySet()) {
      bytes += BYTES_PER_WAY + (long) BYTES_PER_HOP * links.size();
    }
    return bytes;
  }
}
