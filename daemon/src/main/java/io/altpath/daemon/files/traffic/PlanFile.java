package io.altpath.daemon.files.traffic;

import io.altpath.daemon.model.LinkIds;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.ProtoJson;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.planning.traffic.Plan;
import io.altpath.v1.PlannedRoute;
import io.altpath.v1.RoutePlan;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Reads the routes of a plan. Demands that it leaves out keep the paths that they have. */
final class PlanFile {
  private final Scenario scenario;
  private final Network network;
  private final UnaryOperator<String> ids;
  private final Warnings warnings;
  private final Plan plan;
  private final Map<DemandKey, Integer> unrouted = new HashMap<>();
  private final Set<DemandKey> seen = new HashSet<>();

  private PlanFile(Scenario scenario, UnaryOperator<String> ids, Warnings warnings) {
    this.scenario = scenario;
    this.ids = ids;
    this.warnings = warnings;
    network = scenario.network();
    plan = scenario.plan().copy();
    for (int d = 0; d < scenario.demands(); d++) {
      unrouted.put(DemandKey.of(scenario.demand(d)), d);
    }
  }

  /**
   * Returns the scenario with a file's paths.
   *
   * @param ids gives the id of the node that a name means, or refuses it
   */
  static Scenario read(
      TextFile file, Scenario scenario, UnaryOperator<String> ids, Warnings warnings) {
    file.warnings().forEach(warnings::add);
    List<PlannedRoute> routes = ProtoJson.read(file, RoutePlan.newBuilder()).getRoutesList();
    PlanFile reader = new PlanFile(scenario, ids, warnings);
    for (int i = 0; i < routes.size(); i++) {
      try {
        reader.add(routes.get(i));
      } catch (BadInputException e) {
        throw e.at("routes[" + i + "]").at(file.name());
      }
    }
    for (int i = 0; i < reader.unrouted.size(); i++) {
      warnings.count("demand", "not in the plan, and put on the shortest path");
    }
    return scenario.with(reader.plan);
  }

  private void add(PlannedRoute route) {
    DemandKey flow =
        new DemandKey(
            network.nodeIndex(ids.apply(route.getFrom())),
            network.nodeIndex(ids.apply(route.getTo())),
            ServiceCatalog.index(scenario.traffic(), route.getService()));
    if (!seen.add(flow)) {
      throw new BadInputException("an earlier route has the same nodes and service");
    }
    if (route.getPathsCount() < 1 || route.getPathsCount() > 2) {
      throw new BadInputException("a route has one or two paths, not " + route.getPathsCount());
    }
    int[] first = path(flow, route, 0);
    int[] second = route.getPathsCount() == 2 ? path(flow, route, 1) : Plan.NO_PATH;
    if (Plan.shareLink(first, second)) {
      throw new BadInputException("the two paths share a link");
    }
    Integer demand = unrouted.remove(flow);
    if (demand == null) {
      warnings.count("route", "with no demand ignored");
    } else if (!scenario.adopt(plan, demand, first, second)) {
      warnings.count("route", "changed, for a path that is down or exceeds its service's bounds");
    }
  }

  private int[] path(DemandKey flow, PlannedRoute route, int choice) {
    List<String> links = route.getPaths(choice).getLinksList();
    int[] arcs = new int[links.size()];
    Set<Integer> visited = new HashSet<>(Set.of(flow.source()));
    int node = flow.source();
    try {
      for (int i = 0; i < arcs.length; i++) {
        arcs[i] = arcLeaving(node, links.get(i));
        node = network.head(arcs[i]);
        if (!visited.add(node)) {
          throw new BadInputException("the path comes back to " + quoted(node));
        }
      }
      if (node != flow.destination()) {
        throw new BadInputException(
            "the path ends at " + quoted(node) + ", not " + quoted(flow.destination()));
      }
      return arcs;
    } catch (BadInputException e) {
      throw e.at("paths[" + choice + "]");
    }
  }

  private int arcLeaving(int node, String linkId) {
    int arc = LeavingArcs.along(network, LinkIds.require(network, linkId), node);
    if (network.tail(arc) != node || network.state(arc) == null) {
      throw new BadInputException(
          "the link " + SafeText.quote(linkId) + " does not leave " + quoted(node));
    }
    return arc;
  }

  private String quoted(int node) {
    return SafeText.quote(network.node(node).id());
  }
}
