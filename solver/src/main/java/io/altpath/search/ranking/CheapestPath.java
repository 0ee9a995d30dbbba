package io.altpath.search.ranking;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Region;
import io.altpath.search.core.BidirectionalDijkstra;
import io.altpath.search.core.SearchGraph;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for a class that wants one path by cost alone: if the cheapest of all paths meets the
 * bounds, it is the answer, and no frontier is needed.
 */
public final class CheapestPath {
  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final BidirectionalDijkstra search;
  private final PathOrder pathOrder;
  private final int[] arcs;

  public CheapestPath(SearchGraph graph, TrafficClass trafficClass) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    search = new BidirectionalDijkstra(graph);
    pathOrder = new PathOrder(trafficClass);
    arcs = new int[graph.nodes()];
  }

  /** Whether the short cut suits a class. An automatic threshold would need the whole frontier. */
  public static boolean suits(TrafficClass trafficClass) {
    return trafficClass.paths() == 1
        && trafficClass.objectives().equals(List.of(Objective.COST))
        && trafficClass.thresholds().containsKey(Objective.COST);
  }

  public Map<Objective, Threshold> thresholds() {
    return pathOrder.thresholds();
  }

  /** Returns the best path, or null if it takes the full ranking to tell. */
  public @Nullable Path find(int source, int target) {
    int hops = search.cheapest(source, target, arcs);
    long cost = 0;
    long delay = 0;
    for (int i = 0; i < hops; i++) {
      cost = Costs.sum(cost, graph.cost(arcs[i]));
      delay = Costs.sum(delay, graph.delay(arcs[i]));
    }
    Region region = PathOrder.region(pathOrder.score(cost, hops, delay));
    int needed = hops - trafficClass.hopSlack();
    boolean isBest =
        hops > 0
            && hops <= trafficClass.maxHops()
            && delay <= trafficClass.maxDelayNs()
            && (region != Region.D || !trafficClass.acceptableOnly())
            && (needed <= 1 || search.fewestHops(source, target) >= needed);
    return isBest ? Path.of(graph.network(), arcs, hops, region) : null;
  }
}
