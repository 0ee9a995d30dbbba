package io.altpath.planning.heuristics;

import io.altpath.graph.Network;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.Weights;
import java.util.Arrays;
import java.util.Objects;

/**
 * The plan to start from when there is none: the fewest hops, then the widest, and no second. Where
 * that path exceeds a delay bound, it is the one of fewest hops within the bound.
 */
public final class ShortestPlan {
  private static final int UNREACHED = Integer.MAX_VALUE;

  private final Network network;
  private final SearchGraph graph;
  private final int[] hops;
  private final int[] lastArcs;
  private final long[] widthsBps;
  private final int[] queue;

  private ShortestPlan(Network network) {
    this.network = network;
    graph = usableGraph(network);
    hops = new int[network.nodes().size()];
    lastArcs = new int[hops.length];
    widthsBps = new long[hops.length];
    queue = new int[hops.length];
  }

  /**
   * Routes the demands. One that cannot be reached gets no path, and one that has none within its
   * service's bounds gets a path outside them.
   */
  public static Plan of(Network network, Traffic traffic) {
    ShortestPlan tree = new ShortestPlan(network);
    LeastPricePathSearch withinDelay = new LeastPricePathSearch(network);
    Plan plan = new Plan(traffic.demands().size());
    int root = Network.ABSENT;
    Demand searched = null;
    for (int d : traffic.bySourceAndService()) {
      Demand demand = traffic.demands().get(d);
      Service service = traffic.services().get(demand.service());
      if (demand.source() != root) {
        root = demand.source();
        tree.growFrom(root);
      }
      int[] path = tree.pathTo(demand.destination());
      if (service.boundsDelay() && !service.admits(network, path)) {
        if (searched == null || !demand.hasSourceAndServiceOf(searched)) {
          withinDelay.searchFrom(root, service, arc -> 1);
          searched = demand;
        }
        int[] faster = withinDelay.pathTo(demand.destination());
        path = faster.length > 0 ? faster : path;
      }
      plan.set(d, path, Plan.NO_PATH);
    }
    return plan;
  }

  /** Compiles the arcs that a plan may use. */
  static SearchGraph usableGraph(Network network) {
    return new SearchGraph(
        network,
        arc -> Plan.isUsable(network, arc),
        node -> !network.node(node).overloaded(),
        Weights.NONE);
  }

  private void growFrom(int source) {
    Adjacency out = graph.out();
    Arrays.fill(hops, UNREACHED);
    hops[source] = 0;
    widthsBps[source] = Long.MAX_VALUE;
    queue[0] = source;
    int queued = 1;
    for (int i = 0; i < queued; i++) {
      int node = queue[i];
      int end = graph.passes(node, source) ? out.end(node) : 0;
      for (int edge = out.start(node); edge < end; edge++) {
        int arc = out.arc(edge);
        int next = out.neighbour(edge);
        long capacityBps = Objects.requireNonNull(network.state(arc)).capacityBps();
        long widthBps = Math.min(widthsBps[node], capacityBps);
        if (hops[next] == UNREACHED) {
          hops[next] = hops[node] + 1;
          widthsBps[next] = 0;
          queue[queued++] = next;
        }
        if (hops[next] == hops[node] + 1 && widthBps > widthsBps[next]) {
          widthsBps[next] = widthBps;
          lastArcs[next] = arc;
        }
      }
    }
  }

  private int[] pathTo(int destination) {
    if (hops[destination] == UNREACHED) {
      return Plan.NO_PATH;
    }
    int[] path = new int[hops[destination]];
    int node = destination;
    for (int i = path.length - 1; i >= 0; i--) {
      path[i] = lastArcs[node];
      node = network.tail(path[i]);
    }
    return path;
  }
}
