package io.altpath.daemon.policy.delegation.search;

import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one path has booked, which is room for that path alone. */
public record OwnBooking(@Nullable ReservationRecord record) {
  public static final OwnBooking NONE = new OwnBooking(null);

  /** What a path that is in use is taken to have, since its traffic is in the reported load. */
  public static OwnBooking assumed(ReadyPaths ends, LabeledPath path, DelegatedClass wanted) {
    CallTerms terms =
        new CallTerms(
            ends.headEnd(), ends.destination(), "", "", wanted.constraints.bandwidthBps());
    return new OwnBooking(new ReservationRecord("", terms, Instant.EPOCH, null, path.links()));
  }

  /** Returns the network as the path sees it: the very same, unless its booking makes it fit. */
  public Network addedTo(Network network, DelegatedClass wanted) {
    if (record == null) {
      return network;
    }
    List<Link> changed = new ArrayList<>();
    for (int arc : record.survivingArcs(network)) {
      ArcState state = network.state(arc);
      if (state != null && state.availableBps() < wanted.constraints.bandwidthBps()) {
        changed.add(withRoom(network, arc, state.availableBps() + record.terms().bandwidthBps()));
      }
    }
    return changed.isEmpty() ? network : network.withLinks(changed);
  }

  /** Returns an arc's link with another available bandwidth, within its capacity, on that arc. */
  public static Link withRoom(Network network, int arc, long bps) {
    Link link = network.link(Network.linkOf(arc));
    ArcState old = Objects.requireNonNull(network.state(arc));
    ArcState next =
        new ArcState(
            old.capacityBps(),
            Math.min(bps, old.capacityBps()),
            old.delayNs(),
            old.metric(),
            old.groups(),
            old.down());
    return (arc & 1) == 0
        ? new Link(link.id(), link.from(), link.to(), next, link.reverse(), link.srlgs())
        : new Link(link.id(), link.from(), link.to(), link.forward(), next, link.srlgs());
  }
}
