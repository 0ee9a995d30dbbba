package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import java.util.HashMap;
import java.util.Map;

/** Tells the changes that renew a table at once from those that wait for the period. */
final class Losses {
  private enum Harm {
    NONE,
    /** An arc has changed, which matters only if a whole path or pair now falls short. */
    POSSIBLE,
    CERTAIN
  }

  private record Basis(Network network, TrafficClass eachPath) {}

  private final Snapshot now;
  private final Map<Basis, Harm> harms = new HashMap<>();

  Losses(Snapshot now) {
    this.now = now;
  }

  /** Whether the network's shape has changed, or the class has lost an arc or a first choice. */
  boolean hurt(Table table) {
    if (table.snapshot().epoch() != now.epoch()) {
      return true;
    }
    RouteClass routeClass = table.routeClass();
    Basis basis = new Basis(table.snapshot().settled(), routeClass.eachPath());
    Harm harm = harms.computeIfAbsent(basis, key -> harm(key.network, routeClass));
    return harm == Harm.CERTAIN
        || (harm == Harm.POSSIBLE && table.hasLostFirstChoice(now.settled()));
  }

  @SuppressWarnings("ReferenceEquality") // What has not changed is shared between networks.
  private Harm harm(Network then, RouteClass routeClass) {
    TrafficClass eachPath = routeClass.eachPath();
    boolean boundsSums =
        routeClass.split() != null || eachPath.maxDelayNs() != TrafficClass.ANY_DELAY;
    Harm harm = Harm.NONE;
    for (int arc = 0; arc < 2 * then.links().size(); arc++) {
      int link = Network.linkOf(arc);
      if (then.link(link) != now.settled().link(link) && eachPath.admits(then, arc)) {
        if (!eachPath.admits(now.settled(), arc)) {
          return Harm.CERTAIN;
        }
        harm = boundsSums ? Harm.POSSIBLE : Harm.NONE;
      }
    }
    return harm;
  }
}
