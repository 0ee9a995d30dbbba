package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.search.core.NetworkDifference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The bandwidth that is booked on each arc, and what the link state has yet to hear of it.
 * Conductor only.
 */
final class Bookings {
  /** What a later state means for the bookings. */
  enum Effect {
    NONE,

    /** Some path may have broken. */
    HARM,

    /** Nothing is booked any more, until it is added by the new indices. */
    NEW_INDICES
  }

  private static final long UNKNOWN = -1;

  private final BitSet unsentLinks = new BitSet();
  private final BitSet harmedArcs = new BitSet();
  private final NetworkDifference difference = new NetworkDifference();
  private LinkState state = LinkState.EMPTY;
  private long[] bookedBps = {};

  /** What the link state has, by arc, or {@link #UNKNOWN}. This spares a look at every link. */
  private long[] sentBps = {};

  /** By a link's index before the last new ones: its index now, unless it has changed or gone. */
  private int[] unchangedLinks = {};

  LinkState state() {
    return state;
  }

  void add(int[] arcs, long bps) {
    for (int arc : arcs) {
      add(arc, bps);
    }
  }

  void add(int arc, long bps) {
    bookedBps[arc] += bps;
    unsentLinks.set(Network.linkOf(arc));
  }

  /** The lesser of the reported available bandwidth and the capacity less all reservations. */
  long roomBps(int arc) {
    LinkRecord reported = state.layers().links().get(Network.linkOf(arc)).unbooked();
    LinkDirection direction = (arc & 1) == 0 ? reported.forward() : reported.back();
    return direction == null
        ? 0
        : Math.min(
            Units.bps(direction.availableMbps()),
            Units.bps(direction.capacityMbps()) - bookedBps[arc]);
  }

  /** The capacity less all bookings, whatever load is reported. */
  long unbookedBps(int arc) {
    ArcState direction = state.network().state(arc);
    return (direction == null ? 0 : direction.capacityBps()) - bookedBps[arc];
  }

  /** Whether an arc can no longer carry what is booked on it. */
  boolean isOverbooked(int arc) {
    return unbookedBps(arc) < 0;
  }

  /** Whether the last state to be followed may have broken a path over these arcs. */
  boolean mayBeHarmed(int[] arcs) {
    for (int arc : arcs) {
      if (harmedArcs.get(arc)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether one of the links that the last state changed, under the same indices, is overbooked.
   */
  boolean hasOverbookedChange() {
    return difference
        .links()
        .intStream()
        .anyMatch(link -> isOverbooked(2 * link) || isOverbooked(2 * link + 1));
  }

  /** Takes a state that differs in nothing but what was sent to it. */
  void acknowledge(LinkState next) {
    state = next;
  }

  Effect follow(LinkState next) {
    Network before = state.network();
    Network network = next.network();
    state = next;
    harmedArcs.clear();
    if (!difference.compare(before, network)) {
      bookedBps = new long[2 * network.links().size()];
      renumber(before, network);
      unsentLinks.clear();
      unsentLinks.set(0, network.links().size());
      harmedArcs.set(0, bookedBps.length);
      return Effect.NEW_INDICES;
    }
    if (!difference.nodes().isEmpty()) {
      harmedArcs.set(0, bookedBps.length);
    }
    for (int i = 0; i < difference.links().size(); i++) {
      int link = difference.links().getInt(i);
      // A link that went and came back has lost its layer.
      unsentLinks.set(link);
      sentBps[2 * link] = UNKNOWN;
      for (int arc = 2 * link; arc <= 2 * link + 1; arc++) {
        if (isHarmed(arc)) {
          harmedArcs.set(arc);
        }
      }
    }
    return harmedArcs.isEmpty() ? Effect.NONE : Effect.HARM;
  }

  /** Returns what the link state has wrong, by link id. */
  Map<String, Booked> takeUnsent() {
    Map<String, Booked> unsent = new HashMap<>();
    for (int link = unsentLinks.nextSetBit(0); link >= 0; link = unsentLinks.nextSetBit(link + 1)) {
      if (Arrays.equals(bookedBps, 2 * link, 2 * link + 2, sentBps, 2 * link, 2 * link + 2)) {
        continue;
      }
      System.arraycopy(bookedBps, 2 * link, sentBps, 2 * link, 2);
      Booked booked = new Booked(bookedBps[2 * link], bookedBps[2 * link + 1]);
      LinkLayers layers = state.layers().links().get(link);
      if (!booked.equals(layers.booked())) {
        unsent.put(layers.id(), booked);
      }
    }
    unsentLinks.clear();
    return unsent;
  }

  /**
   * Takes an arc from before the last new indices. Returns {@link Network#ABSENT} if its link has
   * changed or gone.
   */
  int unchangedArc(int oldArc) {
    int link = unchangedLinks[Network.linkOf(oldArc)];
    return link == Network.ABSENT ? Network.ABSENT : 2 * link + (oldArc & 1);
  }

  /** Links keep their order, so only one that follows a change takes a look-up. */
  @SuppressWarnings("ReferenceEquality") // An equal link merely counts as changed.
  private void renumber(Network before, Network after) {
    long[] sent = new long[bookedBps.length];
    Arrays.fill(sent, UNKNOWN);
    unchangedLinks = new int[before.links().size()];
    int expected = 0;
    for (int was = 0; was < unchangedLinks.length; was++) {
      Link old = before.link(was);
      int link =
          expected < after.links().size() && after.link(expected) == old
              ? expected
              : after.linkIndex(old.id());
      expected = link == Network.ABSENT ? expected : link + 1;
      unchangedLinks[was] =
          link != Network.ABSENT && after.link(link) == old ? link : Network.ABSENT;
      if (unchangedLinks[was] != Network.ABSENT) {
        System.arraycopy(sentBps, 2 * was, sent, 2 * link, 2);
      }
    }
    sentBps = sent;
  }

  private boolean isHarmed(int arc) {
    ArcState direction = state.network().state(arc);
    return bookedBps[arc] > 0 && (direction == null || direction.down() || isOverbooked(arc));
  }
}
