package io.altpath.daemon.files.traffic;

import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.planning.heuristics.PlanLimits;
import io.altpath.planning.heuristics.Planner;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.v1.LinkLoad;
import io.altpath.v1.PlannedPath;
import io.altpath.v1.PlannedRoute;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.ServiceFigures;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** Writes plans as messages of the schema. */
public final class PlanMessages {
  private PlanMessages() {}

  /** Writes all but the routes of what a planner found. */
  public static RoutePlan summary(
      Scenario scenario,
      Planner planner,
      PlanLimits limits,
      Planner.Outcome outcome,
      OptionalDouble bound) {
    PlanPerformance before = planner.start().figures();
    PlanPerformance after = outcome.figures();
    RoutePlan.Builder plan = RoutePlan.newBuilder();
    bound.ifPresent(plan::setQosRevenueBound);
    return plan.setQosRevenue(after.qosRevenue())
        .setBestEffortRevenue(after.bestEffortRevenue())
        .addAllServices(services(scenario, after))
        .setStart(
            RoutePlan.Start.newBuilder()
                .setQosRevenue(before.qosRevenue())
                .setBestEffortRevenue(before.bestEffortRevenue())
                .addAllServices(services(scenario, before)))
        .addAllLinkLoads(linkLoads(planner.network(), before, after))
        .setSteps(outcome.steps())
        .addAllWarnings(warnings(planner, limits, after))
        .build();
  }

  /** Writes the route of one demand. */
  public static PlannedRoute route(Scenario scenario, PlanPerformance figures, int d) {
    Network network = scenario.network();
    Demand demand = scenario.demand(d);
    PlannedRoute.Builder route =
        PlannedRoute.newBuilder()
            .setFrom(network.node(demand.source()).id())
            .setTo(network.node(demand.destination()).id())
            .setService(scenario.serviceOf(d).name())
            .setBlocking(figures.blocking(d))
            .addPaths(path(network, scenario.plan().first(d)));
    if (scenario.plan().second(d).length > 0) {
      route.addPaths(path(network, scenario.plan().second(d)));
    }
    return route.build();
  }

  private static PlannedPath path(Network network, int[] arcs) {
    PlannedPath.Builder path =
        PlannedPath.newBuilder().addNodes(network.node(network.tail(arcs[0])).id());
    for (int arc : arcs) {
      path.addLinks(network.link(Network.linkOf(arc)).id());
      path.addNodes(network.node(network.head(arc)).id());
    }
    return path.build();
  }

  private static List<ServiceFigures> services(Scenario scenario, PlanPerformance figures) {
    List<ServiceFigures> services = new ArrayList<>();
    for (int s = 0; s < scenario.traffic().services().size(); s++) {
      services.add(
          ServiceFigures.newBuilder()
              .setName(scenario.traffic().services().get(s).name())
              .setOfferedErlangs(figures.offeredErlangs(s))
              .setMeanBlocking(figures.meanBlocking(s))
              .setWorstBlocking(figures.worstBlocking(s))
              .build());
    }
    return services;
  }

  private static List<LinkLoad> linkLoads(
      LossNetwork pools, PlanPerformance before, PlanPerformance after) {
    Network network = pools.network();
    List<LinkLoad> loads = new ArrayList<>();
    for (int pool = 0; pool < pools.pools(); pool++) {
      int arc = pools.arc(pool);
      if (Plan.isUsable(network, arc)
          || (pools.traffic().sharedCapacity() && Plan.isUsable(network, arc ^ 1))) {
        loads.add(
            LinkLoad.newBuilder()
                .setLink(network.linkId(Network.linkOf(arc)))
                .setFrom(network.nodeId(network.tail(arc)))
                .setTo(network.nodeId(network.head(arc)))
                .setCapacityMbps(Units.mbps(pools.capacityBps(pool)))
                .setBeforeMbps(Units.mbps(Math.round(before.carriedBps(pool))))
                .setAfterMbps(Units.mbps(Math.round(after.carriedBps(pool))))
                .build());
      }
    }
    return loads;
  }

  private static List<String> warnings(
      Planner planner, PlanLimits limits, PlanPerformance figures) {
    List<String> warnings = new ArrayList<>();
    if (!figures.converged()) {
      warnings.add("the loss model did not converge, so the figures are approximate");
    }
    if (planner.worstBlocking(figures) > limits.maxWorstBlocking()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the cap on blocking is not met: the worst is %.5f, above %.5f",
              planner.worstBlocking(figures),
              limits.maxWorstBlocking()));
    }
    if (figures.bestEffortRevenue() < limits.minBestEffortRevenue()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the floor on best-effort revenue is not met: it is %.2f, below %.2f",
              figures.bestEffortRevenue(),
              limits.minBestEffortRevenue()));
    }
    return warnings;
  }
}
