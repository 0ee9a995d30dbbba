package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A reservation in the ledger. Only {@link HeldCalls} changes its record and its path. */
final class HeldCall {
  static final Comparator<HeldCall> OLDEST_FIRST = Comparator.comparingLong(call -> call.serial);

  private static final int BYTES = 560;
  private static final int BYTES_PER_HOP = 8;
  private static final int BYTES_PER_SEGMENT = 40;

  /** Its place in the order of age. */
  final long serial;

  /** Its place in the table of calls, which another takes when it has ended. */
  final int number;

  ReservationRecord reservation;

  /** What it has booked. None while it is stranded or displaced. */
  BookedHop[] hops = BookedHop.NONE;

  /** The list of its path, if its class limits segments. */
  List<Segment> segments = List.of();

  Runnable onEnd = CallListener.UNCOUNTED;

  HeldCall(long serial, int number, ReservationRecord reservation) {
    this.serial = serial;
    this.number = number;
    this.reservation = reservation;
  }

  CallTerms terms() {
    return reservation.terms();
  }

  boolean isBooked() {
    return hops.length > 0;
  }

  /** Returns the path that it has booked, with no segments, in the network of the bookings. */
  Path barePath(Network network) {
    int[] arcs = new int[hops.length];
    Arrays.setAll(arcs, i -> hops[i].arc);
    return Path.of(network, arcs, arcs.length, null);
  }

  /** Returns the ids of a path's links. They are the links' own, where the path would copy them. */
  static List<String> links(Path path) {
    String[] links = new String[path.hops()];
    for (int i = 0; i < links.length; i++) {
      links[i] = path.network().link(Network.linkOf(path.arc(i))).id();
    }
    return List.of(links);
  }

  long heapBytes() {
    return BYTES
        + 2L * (reservation.id().length() + terms().service().length())
        + (long) BYTES_PER_HOP * hops.length
        + (long) BYTES_PER_SEGMENT * segments.size();
  }
}
