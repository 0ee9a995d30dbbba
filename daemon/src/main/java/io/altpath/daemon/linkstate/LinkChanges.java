package io.altpath.daemon.linkstate;

import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.ArcState;
import io.altpath.graph.Units;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import org.jspecify.annotations.Nullable;

/** Applies a partial change to one or both directions of a link. */
final class LinkChanges {
  private LinkChanges() {}

  /** Changes the direction that leaves the node with the id {@code tail}, or both if it is null. */
  static Link apply(Link message, LinkChange change, @Nullable String tail) {
    Quantity.BANDWIDTH.require("capacity_mbps", change.getCapacityMbps());
    Quantity.BANDWIDTH.require("available_mbps", change.getAvailableMbps());
    Quantity.DELAY.require("delay_ms", change.getDelayMs());
    io.altpath.graph.Link link = LinkMessages.toSolver(message);
    ArcState forward = link.forward();
    ArcState reverse = link.reverse();
    if (tail != null && !tail.equals(link.from()) && (reverse == null || !tail.equals(link.to()))) {
      throw new BadInputException(
          "from: no direction of link %s leaves %s; it runs %sfrom %s to %s"
              .formatted(
                  SafeText.quote(link.id()),
                  SafeText.quote(tail),
                  reverse == null ? "one way " : "",
                  SafeText.quote(link.from()),
                  SafeText.quote(link.to())));
    }
    if (!link.to().equals(tail)) {
      forward = apply(forward, change);
    }
    if (reverse != null && !link.from().equals(tail)) {
      reverse = apply(reverse, change);
    }
    return LinkMessages.withState(
        message,
        new io.altpath.graph.Link(
            link.id(), link.from(), link.to(), forward, reverse, link.srlgs()));
  }

  private static ArcState apply(ArcState arc, LinkChange change) {
    long capacityBps =
        change.hasCapacityMbps() ? Units.bps(change.getCapacityMbps()) : arc.capacityBps();
    long availableBps =
        change.hasAvailableMbps() ? Units.bps(change.getAvailableMbps()) : arc.availableBps();
    return new ArcState(
        capacityBps,
        Math.min(availableBps, capacityBps),
        change.hasDelayMs() ? Units.ns(change.getDelayMs()) : arc.delayNs(),
        change.hasMetric() ? Integer.toUnsignedLong(change.getMetric()) : arc.metric(),
        arc.groups(),
        change.hasDown() ? change.getDown() : arc.down());
  }
}
