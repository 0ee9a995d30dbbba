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
 * Finds, exactly, each link, node and SRLG whose failure leaves a route with no path within a
 * class's absolute bounds. How the class ranks and protects its paths plays no part.
 */
public final class Auditor {
  private static final TrafficClass ANY_PATH = TrafficClass.builder().cost(Cost.METRIC).build();
  private static final long MAX_ROUTES = 0xFFFF_FFFFL;

  private static final Comparator<Damage> WORST_FIRST =
      Comparator.comparingLong((Damage d) -> -d.cutOff().count() - d.outOfBounds().count())
          .thenComparingLong(d -> -d.cutOff().count())
          .thenComparing(d -> d.risk().kind())
          .thenComparing(d -> d.risk().index(), Integer::compareUnsigned);

  private record Damage(Risk risk, RouteCount cutOff, RouteCount outOfBounds) {}

  private final Network network;
  private final TrafficClass bounds;
  private final int examples;
  private final Reachability physical;
  private final Reachability admitted;
  private final Solver solver = new Solver();
  private final RouteCount noPath;
  private final Map<Risk, Damage> damages = new HashMap<>();

  private Auditor(Network network, TrafficClass bounds, int examples) {
    this.network = network;
    this.bounds = bounds;
    this.examples = examples;
    this.physical = new Reachability(network, ANY_PATH);
    this.admitted = new Reachability(network, bounds);
    this.noPath = new RouteCount(examples);
  }

  /**
   * Audits the routes from some sources to every other node, on all processors.
   *
   * @param examples how many of the routes behind each count to name
   */
  public static Audit audit(
      Network network, TrafficClass trafficClass, List<Integer> sources, int examples) {
    long routes = (long) sources.size() * (network.nodes().size() - 1);
    InputLimits.requireAtMost(routes, MAX_ROUTES, "routes for one audit");
    TrafficClass bounds = boundsAlone(trafficClass);
    Auditor all =
        sources.parallelStream()
            .collect(() -> new Auditor(network, bounds, examples), Auditor::examine, Auditor::add);
    return Audit.newBuilder()
        .setRoutes((int) routes)
        .setNoPath((int) all.noPath.count())
        .addAllNoPathExamples(all.noPath.examples())
        .addAllFindings(
            all.damages.values().stream().sorted(WORST_FIRST).map(all::finding).toList())
        .build();
  }

  /** Returns a class that admits the same paths, and that no search can find hard. */
  private static TrafficClass boundsAlone(TrafficClass given) {
    long leastBps = given.cost() == Cost.INVERSE_BANDWIDTH ? 1 : 0;
    return given.toBuilder()
        .cost(given.needsDelay() ? Cost.DELAY : Cost.METRIC)
        .bandwidthBps(Math.max(given.bandwidthBps(), leastBps))
        .objectives(List.of(Objective.COST))
        .thresholds(Map.of())
        .acceptableOnly(false)
        .hopSlack(TrafficClass.ANY_HOPS)
        .paths(1)
        .protect(EnumSet.allOf(Risk.Kind.class))
        .build();
  }

  private void examine(int source) {
    physical.from(source);
    BitSet unrouted = new BitSet();
    unrouted.set(0, network.nodes().size());
    unrouted.clear(source);
    if (bounds.maxDelayNs() == TrafficClass.ANY_DELAY
        && bounds.maxHops() == TrafficClass.ANY_HOPS) {
      unrouted.andNot(admitted.from(source));
      admitted.risks().forEach(risk -> count(source, risk, admitted.lostWith(risk)));
    } else {
      Map<Risk, BitSet> broken = new HashMap<>();
      for (Route route : solver.routes(network, bounds, source)) {
        unrouted.set(route.destination(), route.paths().isEmpty());
        for (Risk risk : route.unprotected()) {
          broken.computeIfAbsent(risk, key -> new BitSet()).set(route.destination());
        }
      }
      broken.forEach((risk, destinations) -> count(source, risk, destinations));
    }
    noPath.add(network, source, unrouted);
  }

  private void count(int source, Risk risk, BitSet broken) {
    if (!broken.isEmpty()) {
      BitSet cutOff = physical.lostWith(risk);
      cutOff.and(broken);
      broken.andNot(cutOff);
      Damage damage = damage(risk);
      damage.cutOff().add(network, source, cutOff);
      damage.outOfBounds().add(network, source, broken);
    }
  }

  private void add(Auditor later) {
    noPath.add(later.noPath);
    for (Damage more : later.damages.values()) {
      Damage damage = damage(more.risk());
      damage.cutOff().add(more.cutOff());
      damage.outOfBounds().add(more.outOfBounds());
    }
  }

  private Damage damage(Risk risk) {
    return damages.computeIfAbsent(
        risk, key -> new Damage(key, new RouteCount(examples), new RouteCount(examples)));
  }

  private Finding finding(Damage damage) {
    return Finding.newBuilder()
        .setRisk(RouteMessages.risk(network, damage.risk()))
        .setCutOff((int) damage.cutOff().count())
        .setOutOfBounds((int) damage.outOfBounds().count())
        .addAllCutOffExamples(damage.cutOff().examples())
        .addAllOutOfBoundsExamples(damage.outOfBounds().examples())
        .build();
  }
}
