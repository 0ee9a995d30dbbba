package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.search.core.NetworkDifference;
import io.altpath.storage.Alignment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bandwidth that is booked on each arc, and what the link state has yet to hear of it.
 * Conductor only.
 */
final class Bookings {
  private static final long UNKNOWN = -1;
  private static final int BYTES_PER_HOP = 48;

  private final BitSet unsentLinks = new BitSet();
  private final NetworkDifference difference = new NetworkDifference();
  private final Set<BookedHop> absent = new HashSet<>();

  /** Those that may have come to harm since {@link #takeHarmed}. */
  private Set<BookedHop> changed = new LinkedHashSet<>();

  private LinkState state = LinkState.EMPTY;
  private @Nullable BookedHop[] byArc = {};

  /** What the link state has, by arc, or {@link #UNKNOWN}. This spares a look at every link. */
  private long[] sentBps = {};

  private int hopCount;
  private long roomRevision;

  Network network() {
    return state.network();
  }

  /** Rises whenever room may have appeared. */
  long roomRevision() {
    return roomRevision;
  }

  long heapBytes() {
    return (long) BYTES_PER_HOP * hopCount;
  }

  /** Books arcs, whether or not they have room. */
  BookedHop[] book(int[] arcs, long bps) {
    BookedHop[] hops = new BookedHop[arcs.length];
    for (int i = 0; i < arcs.length; i++) {
      BookedHop hop = byArc[arcs[i]];
      if (hop == null) {
        hop = new BookedHop(network(), arcs[i]);
        byArc[hop.arc] = hop;
        hopCount++;
      }
      hop.holders++;
      hops[i] = hop;
    }
    adjust(hops, bps);
    return hops;
  }

  /** Ends what {@link #book} has returned. */
  void unbook(BookedHop[] hops, long bps) {
    adjust(hops, -bps);
    for (BookedHop hop : hops) {
      roomRevision++;
      if (--hop.holders == 0) {
        hopCount--;
        if (hop.arc == Network.ABSENT) {
          absent.remove(hop);
        } else {
          byArc[hop.arc] = null;
        }
      }
    }
  }

  /** Adds to the bandwidth of a booking that stands. */
  void adjust(BookedHop[] hops, long bps) {
    for (BookedHop hop : hops) {
      hop.bookedBps += bps;
      if (hop.arc != Network.ABSENT) {
        unsentLinks.set(Network.linkOf(hop.arc));
      }
    }
  }

  /** Whether both the reported available bandwidth and the capacity less all bookings suffice. */
  boolean hasRoom(int arc, long bps) {
    ArcState direction = network().state(arc);
    // The network's figure is close at hand, and never more than the reported one.
    return direction != null
        && direction.capacityBps() - bookedBps(arc) >= bps
        && (direction.availableBps() >= bps || reportedBps(arc) >= bps);
  }

  /** The capacity less all bookings, whatever load is reported. */
  long unbookedBps(int arc) {
    ArcState direction = network().state(arc);
    return (direction == null ? 0 : direction.capacityBps()) - bookedBps(arc);
  }

  /** Whether a hop is there, but can no longer carry what is booked on it. */
  boolean isOverbooked(BookedHop hop) {
    return hop.arc != Network.ABSENT && unbookedBps(hop.arc) < 0;
  }

  /** Whether a hop can no longer carry the calls on it, or those that pass through its tail. */
  boolean isHarmed(BookedHop hop, boolean inTransit) {
    return BookedHop.isDown(network(), hop.arc)
        || isOverbooked(hop)
        || (inTransit && network().node(network().tail(hop.arc)).overloaded());
  }

  /** Takes a state that differs in nothing but what was sent to it. */
  void acknowledge(LinkState next) {
    state = next;
  }

  /** Takes a later state, and returns whether it has new indices. */
  boolean follow(LinkState next) {
    Network before = network();
    state = next;
    roomRevision++;
    if (!difference.compare(before, network())) {
      renumber(before, network());
      return true;
    }
    for (int i = 0; i < difference.links().size(); i++) {
      int link = difference.links().getInt(i);
      // A link that went and came back has lost its layer.
      unsentLinks.set(link);
      sentBps[2 * link] = UNKNOWN;
      noteChanged(link);
    }
    return false;
  }

  /** Has {@link #takeHarmed} look at hops that were booked with no check. */
  void doubt(BookedHop[] hops) {
    Collections.addAll(changed, hops);
  }

  /** Returns the hops that have come to harm since the last time. */
  List<BookedHop> takeHarmed() {
    List<BookedHop> harmed = new ArrayList<>();

    for (BookedHop hop : changed) {
      if (hop.holders > 0 && isHarmed(hop, true)) {
        harmed.add(hop);
      }
    }
    changed = new LinkedHashSet<>();
    return harmed;
  }

  /** Returns what the link state has wrong, by link id. */
  Map<String, Booked> takeUnsent() {
    Map<String, Booked> unsent = new HashMap<>();
    for (int link = unsentLinks.nextSetBit(0); link >= 0; link = unsentLinks.nextSetBit(link + 1)) {
      long forwardBps = bookedBps(2 * link);
      long backBps = bookedBps(2 * link + 1);
      if (forwardBps == sentBps[2 * link] && backBps == sentBps[2 * link + 1]) {
        continue;
      }
      sentBps[2 * link] = forwardBps;
      sentBps[2 * link + 1] = backBps;
      Booked booked = new Booked(forwardBps, backBps);
      LinkLayers layers = state.layers().links().get(link);
      if (!booked.equals(layers.booked())) {
        unsent.put(layers.id(), booked);
      }
    }
    unsentLinks.clear();
    return unsent;
  }

  private long bookedBps(int arc) {
    BookedHop hop = byArc[arc];
    return hop == null ? 0 : hop.bookedBps;
  }

  private long reportedBps(int arc) {
    LinkRecord reported = state.layers().links().get(Network.linkOf(arc)).unbooked();
    return Units.bps(reported.direction(arc).availableMbps());
  }

  private void noteChanged(int link) {
    for (int arc = 2 * link; arc <= 2 * link + 1; arc++) {
      BookedHop hop = byArc[arc];
      if (hop != null) {
        changed.add(hop);
      }
    }
  }

  /** A link that is not the very same object counts as changed. */
  private void renumber(Network before, Network after) {
    Alignment<Link> links = Alignment.of(before.links(), after.links());
    @Nullable BookedHop[] oldHops = byArc;
    long[] oldSentBps = sentBps;
    int[] later = links.laterIndices();
    int[] unsent = unsentLinks.stream().map(was -> later[was]).toArray();
    byArc = new BookedHop[2 * after.links().size()];
    sentBps = new long[byArc.length];
    Arrays.fill(sentBps, UNKNOWN);
    unsentLinks.clear();
    Arrays.stream(unsent).filter(link -> link != Alignment.NONE).forEach(unsentLinks::set);
    for (int link = 0; link < after.links().size(); ) {
      int count = links.keptRun(link);
      if (count == 0) {
        unsentLinks.set(link);
      } else {
        System.arraycopy(oldHops, 2 * links.earlier(link), byArc, 2 * link, 2 * count);
        System.arraycopy(oldSentBps, 2 * links.earlier(link), sentBps, 2 * link, 2 * count);
      }
      link += Math.max(1, count);
    }
    for (int arc = 0; arc < byArc.length; arc++) {
      BookedHop hop = byArc[arc];
      if (hop != null) {
        hop.arc = arc;
      }
    }
    if (!Alignment.of(before.nodes(), after.nodes()).isUnchanged()
        && !before.nodes().equals(after.nodes())) {
      Arrays.stream(later).filter(link -> link != Alignment.NONE).forEach(this::noteChanged);
    }
    List<BookedHop> unplaced = new ArrayList<>(absent);
    absent.clear();
    for (int was : links.removedIndices()) {
      for (int arc = 2 * was; arc < 2 * was + 2; arc++) {
        BookedHop hop = oldHops[arc];
        if (hop != null) {
          unplaced.add(hop);
        }
      }
    }
    unplaced.forEach(this::place);
  }

  private void place(BookedHop hop) {
    hop.arc = hop.arcIn(network());
    changed.add(hop);
    if (hop.arc == Network.ABSENT) {
      absent.add(hop);
    } else {
      byArc[hop.arc] = hop;
    }
  }
}
