package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * One direction of a link that something has booked. It goes by ids, so new indices cost a step for
 * each hop, and none for each call or path.
 */
final class BookedHop {
  static final BookedHop[] NONE = {};

  final String link;
  final String tail;
  final String head;

  /** In the present network, or {@link Network#ABSENT} while that lacks it. */
  int arc;

  long bookedBps;

  /** Counts the bookings that refer to it. */
  int holders;

  /** The numbers of the calls that cross it, which {@link HeldCalls} keeps. */
  @Nullable IntHashSet calls;

  BookedHop(Network network, int arc) {
    Link both = network.link(Network.linkOf(arc));
    this.link = both.id();
    this.tail = (arc & 1) == 0 ? both.from() : both.to();
    this.head = (arc & 1) == 0 ? both.to() : both.from();
    this.arc = arc;
  }

  /** Returns its arc in any network, or {@link Network#ABSENT}. */
  int arcIn(Network network) {
    int found = ReservationRecord.arcLeaving(network, network.nodeIndex(tail), link);
    return found != Network.ABSENT && network.head(found) == network.nodeIndex(head)
        ? found
        : Network.ABSENT;
  }

  static boolean isAmong(int arc, BookedHop[] hops) {
    for (BookedHop hop : hops) {
      if (hop.arc == arc) {
        return true;
      }
    }
    return false;
  }

  /** Whether an arc or one of its ends has failed or is drained. */
  static boolean isDown(Network network, int arc) {
    ArcState direction = arc == Network.ABSENT ? null : network.state(arc);
    return direction == null
        || direction.down()
        || network.node(network.tail(arc)).down()
        || network.node(network.head(arc)).down();
  }
}
