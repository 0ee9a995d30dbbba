package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import java.util.HashMap;
import java.util.Map;

/** Tells the changes that renew a table at once from those that wait for the period. */
final class RecomputeTrigger {
  private enum Impact {
    NONE,
    /** An arc has changed, which matters only if a whole path or pair now falls short. */
    POSSIBLE,
    CERTAIN
  }

  private record Basis(Network network, TrafficClass eachPath) {}

  private final Snapshot now;
  private final Map<Basis, Impact> impacts = new HashMap<>();

  RecomputeTrigger(Snapshot now) {
    this.now = now;
  }

  /** Whether the network's shape has changed, or the class has lost an arc or a first choice. */
  boolean isDue(RouteTable table) {
    if (table.snapshot().epoch() != now.epoch()) {
      return true;
    }
    NamedClass namedClass = table.namedClass();
    Basis basis = new Basis(table.snapshot().settled(), namedClass.eachPath());
    Impact impact = impacts.computeIfAbsent(basis, key -> impact(key.network, namedClass));
    return impact == Impact.CERTAIN
        || (impact == Impact.POSSIBLE && table.hasLostFirstChoice(now.settled()));
  }

  @SuppressWarnings("ReferenceEquality") // What has not changed is shared between networks.
  private Impact impact(Network then, NamedClass namedClass) {
    TrafficClass eachPath = namedClass.eachPath();
    boolean boundsSums =
        namedClass.split() != null || eachPath.maxDelayNs() != TrafficClass.ANY_DELAY;
    Impact impact = Impact.NONE;
    for (int arc = 0; arc < 2 * then.links().size(); arc++) {
      int link = Network.linkOf(arc);
      if (then.link(link) != now.settled().link(link) && eachPath.admits(then, arc)) {
        if (!eachPath.admits(now.settled(), arc)) {
          return Impact.CERTAIN;
        }
        impact = boundsSums ? Impact.POSSIBLE : Impact.NONE;
      }
    }
    return impact;
  }
}
