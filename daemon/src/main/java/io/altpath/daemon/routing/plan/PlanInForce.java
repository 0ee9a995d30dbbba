package io.altpath.daemon.routing.plan;

import io.altpath.daemon.files.traffic.PlanMessages;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.graph.Network;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.planning.traffic.Service;
import io.altpath.route.Path;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.RoutePlan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan that lookups follow, found by ids so that it serves later networks too. Immutable. */
final class PlanInForce {
  private record Key(String service, String from, String to) {}

  private final Scenario scenario;
  private final PlanPerformance figures;
  private final RoutePlan summary;
  private final Map<Key, List<Path>> choices = new HashMap<>();
  private final long revision;

  /** Follows {@code previous}, or else the revision {@code lastRevision}. */
  PlanInForce(
      Scenario scenario,
      PlanPerformance figures,
      RoutePlan summary,
      @Nullable PlanInForce previous,
      long lastRevision) {
    this.scenario = scenario;
    this.figures = figures;
    this.summary = summary;
    for (int d = 0; d < scenario.demands(); d++) {
      choices.put(
          key(scenario, d),
          Stream.of(scenario.plan().first(d), scenario.plan().second(d))
              .filter(arcs -> arcs.length > 0)
              .map(arcs -> Path.of(scenario.network(), arcs, arcs.length, null))
              .toList());
    }
    revision = previous != null && hasSameRoutes(previous) ? lastRevision : lastRevision + 1;
  }

  long revision() {
    return revision;
  }

  /** Returns the figures and warnings, without the routes. */
  RoutePlan summary() {
    return summary;
  }

  int demands() {
    return scenario.demands();
  }

  List<Path> choices(String service, String from, String to) {
    return choices.getOrDefault(new Key(service, from, to), List.of());
  }

  PlanResponse response() {
    RoutePlan.Builder plan = summary.toBuilder();
    for (int d = 0; d < scenario.demands(); d++) {
      plan.addRoutes(PlanMessages.route(scenario, figures, d));
    }
    return PlanResponse.newBuilder().setPlan(plan).setRevision(revision).build();
  }

  /** Returns a later scenario with those of this plan's paths that still serve in it. */
  Scenario carryOver(Scenario later) {
    Plan plan = later.plan().copy();
    for (int d = 0; d < later.demands(); d++) {
      List<Path> paths = choices.getOrDefault(key(later, d), List.of());
      later.adopt(plan, d, arcs(paths, 0, later.network()), arcs(paths, 1, later.network()));
    }
    return later.with(plan);
  }

  /**
   * Whether a network has the same nodes, links and capacities for a plan to use, and the same
   * delays if a service bounds them.
   */
  boolean wasMadeFor(Network now) {
    Network then = scenario.network();
    boolean boundsDelay = scenario.traffic().services().stream().anyMatch(Service::boundsDelay);
    return then == now
        || (then.nodes().equals(now.nodes())
            && then.links().size() == now.links().size()
            && IntStream.range(0, 2 * then.links().size())
                .allMatch(
                    arc ->
                        now.arcLike(then, arc) == arc
                            && capacityBps(then, arc) == capacityBps(now, arc)
                            && (!boundsDelay
                                || Service.delayNs(then, arc) == Service.delayNs(now, arc))));
  }

  private boolean hasSameRoutes(PlanInForce other) {
    return choices.size() == other.choices.size()
        && choices.entrySet().stream()
            .allMatch(
                route ->
                    linkIds(route.getValue())
                        .equals(linkIds(other.choices.getOrDefault(route.getKey(), List.of()))));
  }

  private static List<List<String>> linkIds(List<Path> paths) {
    return paths.stream().map(Path::linkIds).toList();
  }

  private static long capacityBps(Network network, int arc) {
    var state = network.state(arc);
    return state == null || state.down() ? 0 : state.capacityBps();
  }

  private static int[] arcs(List<Path> paths, int choice, Network now) {
    Path path = choice < paths.size() ? paths.get(choice).in(now) : null;
    return path == null ? Plan.NO_PATH : path.arcs();
  }

  private static Key key(Scenario scenario, int d) {
    Demand demand = scenario.demand(d);
    return new Key(
        scenario.serviceOf(d).name(),
        scenario.network().node(demand.source()).id(),
        scenario.network().node(demand.destination()).id());
  }
}
