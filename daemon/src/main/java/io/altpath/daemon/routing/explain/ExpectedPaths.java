package io.altpath.daemon.routing.explain;

import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkIds;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds the paths that someone may have expected between two nodes, whatever their state. */
record ExpectedPaths(LinkState state, int from, int to, Solver solver) {
  /** Returns the path over these links, or refuses if they make none. */
  Path named(List<String> links) {
    Network network = state.network();
    int[] arcs = new int[links.size()];
    Set<Integer> visited = new HashSet<>(Set.of(from));
    int node = from;
    for (int i = 0; i < arcs.length; i++) {
      String id = links.get(i);
      int link = LinkIds.require(network, "path", id);
      arcs[i] = LeavingArcs.along(network, link, node);
      if (network.tail(arcs[i]) != node || network.state(arcs[i]) == null) {
        throw new BadInputException(
            "path: link " + SafeText.quote(id) + " does not leave " + name(node));
      }
      node = network.head(arcs[i]);
      if (!visited.add(node)) {
        throw new BadInputException("path: it passes " + name(node) + " twice");
      }
    }
    if (node != to) {
      throw new BadInputException("path: it ends at " + name(node) + ", not at " + name(to));
    }
    return Path.of(network, arcs, arcs.length, null);
  }

  /**
   * Returns the path of least cost if every link were up and no bound held, or null if there is
   * none.
   */
  @Nullable Path cheapest(Cost cost) {
    return shortest(cost, LinkDirection::metric);
  }

  /** Likewise by IGP metric. */
  @Nullable Path shortestByIgp() {
    return shortest(Cost.METRIC, LinkDirection::forwardingMetric);
  }

  private @Nullable Path shortest(Cost cost, ToLongFunction<LinkDirection> metric) {
    Network allUp =
        state
            .network()
            .withNodes(
                Lists.transform(state.network().nodes(), node -> new Node(node.id(), false, false)))
            .withLinks(
                Lists.transform(
                    state.topology().links(),
                    link ->
                        link.withDrained(false)
                            .map(
                                (tail, direction) ->
                                    LinkDirection.builder()
                                        .down(false)
                                        .metric(metric.applyAsLong(direction))
                                        .build()
                                        .over(direction))
                            .toSolver()));
    TrafficClass unbounded =
        TrafficClass.builder()
            .cost(cost)
            .objectives(List.of(Objective.COST))
            .hopSlack(TrafficClass.ANY_HOPS)
            .paths(1)
            .protect(Set.of())
            .build();
    List<Path> paths = solver.route(allUp, unbounded, from, to).paths();
    return paths.isEmpty()
        ? null
        : Path.of(state.network(), paths.get(0).arcs(), paths.get(0).hops(), null);
  }

  private String name(int node) {
    return SafeText.quote(state.network().nodeId(node));
  }
}
