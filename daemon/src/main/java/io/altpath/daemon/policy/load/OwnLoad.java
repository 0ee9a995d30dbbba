package io.altpath.daemon.policy.load;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How much of each link's load is one policy's own. A figure holds none of it until it has changed
 * since the policy came to the link, and then holds it for as long as that figure stands.
 */
final class OwnLoad {
  /** Link figures are rounded, and count headers that the policy's counter does not see. */
  private static final double MARGIN = 1.1;

  private record Direction(String link, String tail) {}

  /** Its {@code ownBps} is negative while the figure is older than the policy's arrival. */
  private record Share(long availableBps, long ownBps) {}

  private Map<Direction, Share> shares = Map.of();

  /** Notes the figures of the way that the policy is on, and forgets all other links. */
  void observe(@Nullable LoadedWay way, Network network, long ownBps) {
    Map<Direction, Share> next = new HashMap<>();
    for (int arc : way == null ? Set.<Integer>of() : way.arcs()) {
      long availableBps = state(network, arc).availableBps();
      Share old = shares.getOrDefault(direction(network, arc), new Share(availableBps, -1));
      long shareBps =
          old.availableBps != availableBps
              ? ownBps
              : old.ownBps < 0 ? -1 : Math.max(old.ownBps, ownBps);
      next.put(direction(network, arc), new Share(availableBps, shareBps));
    }
    shares = next;
  }

  /** Returns the network as it would be without the policy's traffic on that way. */
  Network credited(LoadedWay way, Network network) {
    List<Link> links = new ArrayList<>();
    for (int arc : way.arcs()) {
      ArcState now = state(network, arc);
      Share share = shares.get(direction(network, arc));
      // A full link may be overloaded by any amount.
      if (share != null && share.ownBps > 0 && now.availableBps() > 0) {
        long availableBps =
            Math.min(now.capacityBps(), now.availableBps() + (long) (MARGIN * share.ownBps));
        ArcState freed =
            new ArcState(
                now.capacityBps(),
                availableBps,
                now.delayNs(),
                now.metric(),
                now.groups(),
                now.down());
        Link link = network.link(Network.linkOf(arc));
        boolean forward = link.from().equals(network.nodeId(network.tail(arc)));
        links.add(
            new Link(
                link.id(),
                link.from(),
                link.to(),
                forward ? freed : link.forward(),
                forward ? link.reverse() : freed,
                link.srlgs()));
      }
    }
    return network.withLinks(links);
  }

  static ArcState state(Network network, int arc) {
    return Objects.requireNonNull(network.state(arc));
  }

  private static Direction direction(Network network, int arc) {
    return new Direction(network.linkId(Network.linkOf(arc)), network.nodeId(network.tail(arc)));
  }
}
