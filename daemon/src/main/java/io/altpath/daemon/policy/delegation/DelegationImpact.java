package io.altpath.daemon.policy.delegation;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.policy.PolicyImpact;
import io.altpath.daemon.policy.delegation.SearchJobs.Standing;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.OwnBooking;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.policy.delegation.search.PathSearcher;
import io.altpath.daemon.policy.delegation.search.PathSearcher.Query;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.daemon.support.memory.HeapGuard;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Predicts where delegated paths would go in a state that is only asked about. They move oldest
 * first, and each takes its booking along, so no two are given the same room.
 */
final class DelegationImpact {
  private DelegationImpact() {}

  static List<PolicyImpact> of(
      List<Standing> standings, Snapshot now, Snapshot hypothetical, BooleanSupplier cancelled) {
    PathSearcher searcher =
        new PathSearcher(
            () -> {
              HeapGuard.check("this search");
              return cancelled.getAsBoolean();
            });
    List<PolicyImpact> impacts = new ArrayList<>();
    Snapshot then = hypothetical;
    for (Standing each : standings) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException("the call has ended");
      }
      DelegatedPath path = each.path();
      ReadyPaths ready = each.ready();
      Path before = ready.in(now.network(), each.inUse());
      if (before == null || path.name.isEmpty()) {
        continue;
      }
      LabeledPath next = ready.select(then, path.wanted, each.own(), each.inUse(), PathMover.STAY);
      if (next == null) {
        Query query =
            new Query(searcher.ends(now, path.source, path.destination), path.wanted, each.own());
        ready = searcher.search(then, List.of(query)).get(0);
        next = Iterables.getFirst(ready.paths(), null);
      }
      if (!Objects.equals(next, each.inUse())) {
        Cost cost =
            path.wanted.constraints.objective() == PathMetric.DELAY ? Cost.DELAY : Cost.METRIC;
        impacts.add(
            new PolicyImpact(
                path.name, cost, before, ready.in(now.network(), next), ready.reason()));
        ReservationRecord held = each.own().record();
        if (held != null) {
          then = rebooked(then, held, held.over(next == null ? List.of() : next.links()));
        }
      }
    }
    return impacts;
  }

  private static Snapshot rebooked(
      Snapshot snapshot, ReservationRecord old, ReservationRecord next) {
    Map<String, Booked> booked = new HashMap<>();
    add(booked, snapshot.state(), old, -old.terms().bandwidthBps());
    add(booked, snapshot.state(), next, next.terms().bandwidthBps());
    LinkState state =
        snapshot.state().after(List.of(new BookingChange(List.of(), List.of(), booked)));
    Network settled = snapshot.settled();
    for (String id : booked.keySet()) {
      for (int side = 0; side < 2; side++) {
        int arc = 2 * settled.linkIndex(id) + side;
        ArcState real = state.network().state(arc);
        if (real != null) {
          settled =
              settled.withLinks(List.of(OwnBooking.withRoom(settled, arc, real.availableBps())));
        }
      }
    }
    return Snapshot.hypothetical(state, settled, snapshot.heldDown(), snapshot.igp());
  }

  private static void add(
      Map<String, Booked> booked, LinkState state, ReservationRecord path, long bps) {
    for (int arc : path.survivingArcs(state.network())) {
      LinkLayers link = state.layers().links().get(Network.linkOf(arc));
      Booked was = booked.getOrDefault(link.id(), link.booked());
      booked.put(
          link.id(),
          (arc & 1) == 0
              ? new Booked(was.forwardBps() + bps, was.backBps())
              : new Booked(was.forwardBps(), was.backBps() + bps));
    }
  }
}
