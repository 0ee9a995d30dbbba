package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A policy, with its class and its ends resolved in one snapshot. */
record PolicyContext(
    Policy policy,
    Snapshot snapshot,
    Lookups lookups,
    TrafficClass trafficClass,
    int headEnd,
    int destination) {
  LookupQuery query() {
    Network network = snapshot.network();
    return LookupQuery.of(network.nodeId(headEnd), network.nodeId(destination), policy.className());
  }

  double hysteresis() {
    return lookups.settings().hysteresis();
  }

  /** Returns the first eligible one of the route's ranked paths, with no search. */
  @Nullable Path firstRanked(Predicate<Path> eligible) {
    LookupResult listed = lookups.fromTables(query(), snapshot, eligible);
    boolean ranked =
        listed != null
            && !listed.selected().computed()
            && listed.selected().position() < trafficClass.paths();
    return listed != null && ranked ? listed.path() : null;
  }
}
