package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reservation in the ledger, with its path by the indices of the present network. */
final class HeldCall {
  static final int[] NO_ARCS = {};
  static final Comparator<HeldCall> OLDEST_FIRST =
      Comparator.comparing(call -> call.reservation.since());

  private static final int BYTES = 560;
  private static final int BYTES_PER_HOP = 8;
  private static final int BYTES_PER_SEGMENT = 40;

  ReservationRecord reservation;

  /**
   * What it has booked, which is never changed in place. None while it is stranded or displaced.
   */
  int[] arcs = NO_ARCS;

  /** The list of its path, if its class limits segments. */
  List<Segment> segments = List.of();

  Runnable onEnd = CallListener.UNCOUNTED;

  HeldCall(ReservationRecord reservation) {
    this.reservation = reservation;
  }

  CallTerms terms() {
    return reservation.terms();
  }

  static @Nullable Path path(Network network, int[] arcs, List<Segment> segments) {
    return arcs.length == 0
        ? null
        : Path.of(network, arcs, arcs.length, null).withSegments(segments);
  }

  /** Finds its links in a network, or returns no arcs if they make no path there. */
  int[] arcsIn(Network network) {
    List<String> links = reservation.links();
    int[] found = new int[links.size()];
    int node = network.nodeIndex(terms().from());
    for (int i = 0; i < found.length; i++) {
      int link = network.linkIndex(links.get(i));
      found[i] = link == Network.ABSENT || network.tail(2 * link) == node ? 2 * link : 2 * link + 1;
      if (link == Network.ABSENT || network.tail(found[i]) != node) {
        return NO_ARCS;
      }
      node = network.head(found[i]);
    }
    return node == network.nodeIndex(terms().to()) ? found : NO_ARCS;
  }

  /**
   * Whether its path has failed, been drained, or lacks the capacity for all that is booked on it.
   */
  boolean isBroken(Bookings bookings) {
    if (!bookings.mayBeHarmed(arcs)) {
      return arcs.length == 0 && !reservation.isStranded();
    }
    Network network = bookings.state().network();
    for (int i = 0; i < arcs.length; i++) {
      ArcState direction = network.state(arcs[i]);
      Node tail = network.node(network.tail(arcs[i]));
      if (direction == null
          || direction.down()
          || tail.down()
          || (i > 0 && tail.overloaded())
          || network.node(network.head(arcs[i])).down()
          || bookings.isOverbooked(arcs[i])) {
        return true;
      }
    }
    return false;
  }

  long heapBytes() {
    return BYTES
        + 2L * (reservation.id().length() + terms().service().length())
        + (long) BYTES_PER_HOP * arcs.length
        + (long) BYTES_PER_SEGMENT * segments.size();
  }
}
