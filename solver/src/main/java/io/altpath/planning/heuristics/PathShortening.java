package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LinkBlocking;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.agrona.collections.IntHashSet;

/**
 * Removes the hops that do not lower blocking: detours, and second paths that carry next to
 * nothing. A path only gains or loses links whose blocking is negligible with it, so the congested
 * links keep their traffic and the fixed point need not be solved after each change.
 */
final class PathShortening {
  /** A shorter path frees room for the demands that found none, up to this many times. */
  private static final int MAX_PASSES = 4;

  /** Draws a search to a path's congested arcs. A result that lacks one is refused. */
  private static final double KEPT_ARC_PRICE = 0;

  private final LossNetwork network;
  private final LinkBlocking link;
  private final LeastPricePathSearch search;
  private final double negligible;
  private final double[] offered;
  private final double[] blocking;

  /** The demands that a link had no room for. */
  private final BitSet deferred = new BitSet();

  /**
   * Starts from a solved model.
   *
   * @param negligible the blocking of a link that counts as none
   */
  PathShortening(LossModel model, double negligible) {
    this.negligible = negligible;
    network = model.network();
    link = network.linkBlocking(Precision.APPROXIMATE);
    search = new LeastPricePathSearch(network.network());
    offered = model.offered();
    blocking = model.blocking();
  }

  /** Returns a shortened copy of the plan that the model was solved for. */
  Plan shorten(Plan original, Plan shortest) {
    Plan plan = original.copy();
    long hopsBefore = Long.MAX_VALUE;
    deferred.set(0, network.demands());
    for (int pass = 0; pass < MAX_PASSES && plan.hops() < hopsBefore; pass++) {
      hopsBefore = plan.hops();
      for (int d : deferred.stream().toArray()) {
        deferred.clear(d);
        shorten(plan, d, shortest.first(d).length);
      }
    }
    return plan;
  }

  private void shorten(Plan plan, int d, int fewestHops) {
    Demand demand = network.demand(d);
    int[] first = plan.first(d);
    int[] second = plan.second(d);
    double overflow = 1 - network.passing(first, demand.service(), blocking);
    if (overflow * network.passing(second, demand.service(), blocking) < negligible / 2) {
      second = Plan.NO_PATH;
    }
    if (first.length > fewestHops) {
      first = shorter(d, first, second, demand.erlangs());
    }
    if (second.length > fewestHops) {
      second = shorter(d, second, first, demand.erlangs() * overflow);
    }
    plan.set(d, first, second);
  }

  /** Returns the path of fewest hops that has the same congested arcs, and moves the load to it. */
  private int[] shorter(int d, int[] path, int[] avoided, double erlangs) {
    Demand demand = network.demand(d);
    int service = demand.service();
    double carried = erlangs * network.passing(path, service, blocking);
    int[] congested = Arrays.stream(path).filter(this::isCongested).toArray();
    IntHashSet tooFull = new IntHashSet();
    IntToDoubleFunction price =
        arc -> {
          if (Plan.hasArc(congested, arc)) {
            return KEPT_ARC_PRICE;
          }
          return isCongested(arc) || tooFull.contains(arc) ? Double.POSITIVE_INFINITY : 1;
        };
    while (true) {
      int[] found = search.find(demand, network.service(service), avoided, price);
      if (found.length == 0
          || found.length >= path.length
          || !Arrays.stream(congested).allMatch(arc -> Plan.hasArc(found, arc))) {
        return path;
      }
      int[] joined = without(found, path);
      offer(joined, service, carried);
      int[] filled = Arrays.stream(joined).filter(this::isCongested).toArray();
      if (filled.length == 0) {
        offer(without(path, found), service, -carried);
        return found;
      }
      offer(joined, service, -carried);
      Arrays.stream(filled).forEach(tooFull::add);
      deferred.set(d);
    }
  }

  /** Looks only at the services that the link carries: a wider call may not fit at all. */
  private boolean isCongested(int arc) {
    for (int service = 0; service < network.services(); service++) {
      int cell = network.cell(arc, service);
      if (blocking[cell] >= negligible && offered[cell] > 0) {
        return true;
      }
    }
    return false;
  }

  private void offer(int[] arcs, int service, double erlangs) {
    for (int arc : arcs) {
      int pool = network.pool(arc);
      int cell = network.cell(arc, service);
      offered[cell] = Math.max(0, offered[cell] + erlangs);
      link.compute(network.channels(pool), offered, blocking, pool * network.services());
    }
  }

  private static int[] without(int[] path, int[] other) {
    return Arrays.stream(path).filter(arc -> !Plan.hasArc(other, arc)).toArray();
  }
}
