package io.altpath.search.ranking;

import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Region;
import io.altpath.search.core.BidirectionalDijkstra;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import java.util.List;
import java.util.Map;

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
    return !trafficClass.limitsSegments()
        && trafficClass.paths() == 1
        && trafficClass.objectives().equals(List.of(Objective.COST))
        && trafficClass.thresholds().containsKey(Objective.COST);
  }

  public Map<Objective, Threshold> thresholds() {
    return pathOrder.thresholds();
  }

  /** Adds the best path to a pool and says so, unless it takes the full ranking to tell. */
  public boolean find(int source, int target, PathPool pool) {
    int hops = search.cheapest(source, target, arcs);
    long cost = graph.cost(arcs, 0, hops);
    long delay = graph.delay(arcs, 0, hops);
    Region region = PathOrder.region(pathOrder.score(cost, hops, delay));
    int needed = hops - trafficClass.hopSlack();
    boolean isBest =
        hops > 0
            && hops <= trafficClass.maxHops()
            && delay <= trafficClass.maxDelayNs()
            && (region != Region.D || !trafficClass.acceptableOnly())
            && (needed <= 1 || search.fewestHops(source, target) >= needed);
    if (isBest) {
      pool.add(arcs, 0, hops, cost, region);
    }
    return isBest;
  }
}
