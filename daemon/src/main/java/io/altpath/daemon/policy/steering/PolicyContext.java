package io.altpath.daemon.policy.steering;

import com.google.common.primitives.Ints;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.load.LoadedWay;
import io.altpath.daemon.policy.load.MoveDamper;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A policy, with its class and its ends resolved in one snapshot.
 *
 * @param linksInUse those of its path until now
 * @param damper null unless measured load bears on it
 */
record PolicyContext(
    Policy policy,
    Snapshot snapshot,
    Lookups lookups,
    TrafficClass trafficClass,
    int headEnd,
    int destination,
    List<String> linksInUse,
    @Nullable MoveDamper damper) {
  static final String WAITS_FOR_LOAD = "it has left a full path, and waits before it takes another";

  LookupQuery query() {
    Network network = snapshot.network();
    return LookupQuery.of(network.nodeId(headEnd), network.nodeId(destination), policy.className());
  }

  /** Returns the arcs in use as far as the destination, or up to a link that is gone. */
  int[] arcsInUse() {
    Network network = snapshot.network();
    List<Integer> arcs = new ArrayList<>();
    int node = headEnd;
    for (String id : linksInUse) {
      int link = network.linkIndex(id);
      if (link == Network.ABSENT || node == destination) {
        break;
      }
      int arc = LeavingArcs.along(network, link, node);
      if (network.tail(arc) != node) {
        break;
      }
      arcs.add(arc);
      node = network.head(arc);
    }
    return Ints.toArray(arcs);
  }

  /** See {@link MoveDamper#stays}. */
  boolean stays(@Nullable SteeredWay held, @Nullable SteeredWay chosen) {
    return damper != null
        && damper.stays(
            policy.name(), snapshot.state(), trafficClass, loaded(held), loaded(chosen));
  }

  private static @Nullable LoadedWay loaded(@Nullable SteeredWay way) {
    return way == null ? null : new LoadedWay(way.dearest(), way.arcs());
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
