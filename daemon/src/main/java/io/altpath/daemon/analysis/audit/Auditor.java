package io.altpath.daemon.analysis.audit;

import io.altpath.daemon.schema.RouteMessages;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.Audit;
import io.altpath.v1.Audit.Finding;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds each link, node and SRLG whose failure leaves a route with no path within a class's
 * absolute bounds. How the class ranks and protects its paths plays no part. It is exact for every
 * route that is not counted as truncated.
 */
public final class Auditor {
  private static final TrafficClass UNCONSTRAINED =
      TrafficClass.builder().cost(Cost.METRIC).build();
  private static final long MAX_ROUTES = 0xFFFF_FFFFL;

  private static final Comparator<BrokenRoutes> WORST_FIRST =
      Comparator.comparingLong((BrokenRoutes d) -> -d.cutOff().count() - d.outOfBounds().count())
          .thenComparingLong(d -> -d.cutOff().count())
          .thenComparing(d -> d.risk().kind())
          .thenComparing(d -> d.risk().index(), Integer::compareUnsigned);

  private record BrokenRoutes(Risk risk, RouteCount cutOff, RouteCount outOfBounds) {}

  private final Network network;
  private final TrafficClass bounds;
  private final int maxExamples;
  private final Reachability physical;
  private final Reachability admitted;
  private final Solver solver = new Solver();
  private final RouteCount noPath;
  private final Map<Risk, BrokenRoutes> countsByRisk = new HashMap<>();

  private long truncated;

  private Auditor(Network network, TrafficClass bounds, int maxExamples) {
    this.network = network;
    this.bounds = bounds;
    this.maxExamples = maxExamples;
    this.physical = new Reachability(network, UNCONSTRAINED);
    this.admitted = new Reachability(network, bounds);
    this.noPath = new RouteCount(maxExamples);
  }

  /**
   * Audits the routes from some sources to every other node, on all processors.
   *
   * @param maxExamples how many of the routes behind each count to name
   */
  public static Audit audit(
      Network network, TrafficClass trafficClass, List<Integer> sources, int maxExamples) {
    long routes = (long) sources.size() * (network.nodes().size() - 1);
    InputLimits.requireAtMost(routes, MAX_ROUTES, "routes for one audit");
    TrafficClass bounds = withBoundsOnly(trafficClass);
    Auditor all =
        sources.parallelStream()
            .collect(
                () -> new Auditor(network, bounds, maxExamples),
                Auditor::auditSource,
                Auditor::merge);
    return Audit.newBuilder()
        .setRoutes((int) routes)
        .setNoPath((int) all.noPath.count())
        .setTruncated((int) all.truncated)
        .addAllNoPathExamples(all.noPath.examples())
        .addAllFindings(
            all.countsByRisk.values().stream().sorted(WORST_FIRST).map(all::finding).toList())
        .build();
  }

  /** Returns a class that admits the same paths, with one objective so that no search is hard. */
  private static TrafficClass withBoundsOnly(TrafficClass trafficClass) {
    long minBps = trafficClass.cost() == Cost.INVERSE_BANDWIDTH ? 1 : 0;
    return trafficClass.toBuilder()
        .cost(trafficClass.needsDelay() ? Cost.DELAY : Cost.METRIC)
        .bandwidthBps(Math.max(trafficClass.bandwidthBps(), minBps))
        .objectives(List.of(Objective.COST))
        .thresholds(Map.of())
        .acceptableOnly(false)
        .hopSlack(TrafficClass.ANY_HOPS)
        .paths(1)
        .protect(EnumSet.allOf(Risk.Kind.class))
        .build();
  }

  private void auditSource(int source) {
    physical.reachableFrom(source);
    BitSet unrouted = new BitSet();
    unrouted.set(0, network.nodes().size());
    unrouted.clear(source);
    if (bounds.maxDelayNs() == TrafficClass.ANY_DELAY
        && bounds.maxHops() == TrafficClass.ANY_HOPS
        && !bounds.limitsSegments()) {
      unrouted.andNot(admitted.reachableFrom(source));
      admitted
          .relevantRisks()
          .forEach(risk -> countBrokenRoutes(source, risk, admitted.disconnectedBy(risk)));
    } else {
      Map<Risk, BitSet> broken = new HashMap<>();
      for (Route route : solver.routes(network, bounds, source)) {
        truncated += route.truncated() ? 1 : 0;
        unrouted.set(route.destination(), route.paths().isEmpty());
        for (Risk risk : route.unprotected()) {
          broken.computeIfAbsent(risk, key -> new BitSet()).set(route.destination());
        }
      }
      broken.forEach((risk, destinations) -> countBrokenRoutes(source, risk, destinations));
    }
    noPath.add(network, source, unrouted);
  }

  private void countBrokenRoutes(int source, Risk risk, BitSet broken) {
    if (!broken.isEmpty()) {
      BitSet cutOff = physical.disconnectedBy(risk);
      cutOff.and(broken);
      broken.andNot(cutOff);
      BrokenRoutes failureCounts = failureCounts(risk);
      failureCounts.cutOff().add(network, source, cutOff);
      failureCounts.outOfBounds().add(network, source, broken);
    }
  }

  private void merge(Auditor other) {
    noPath.add(other.noPath);
    truncated += other.truncated;
    for (BrokenRoutes otherCounts : other.countsByRisk.values()) {
      BrokenRoutes failureCounts = failureCounts(otherCounts.risk());
      failureCounts.cutOff().add(otherCounts.cutOff());
      failureCounts.outOfBounds().add(otherCounts.outOfBounds());
    }
  }

  private BrokenRoutes failureCounts(Risk risk) {
    return countsByRisk.computeIfAbsent(
        risk,
        key -> new BrokenRoutes(key, new RouteCount(maxExamples), new RouteCount(maxExamples)));
  }

  private Finding finding(BrokenRoutes failureCounts) {
    return Finding.newBuilder()
        .setRisk(RouteMessages.risk(network, failureCounts.risk()))
        .setCutOff((int) failureCounts.cutOff().count())
        .setOutOfBounds((int) failureCounts.outOfBounds().count())
        .addAllCutOffExamples(failureCounts.cutOff().examples())
        .addAllOutOfBoundsExamples(failureCounts.outOfBounds().examples())
        .build();
  }
}
