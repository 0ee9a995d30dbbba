package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Marks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StepFilter;
import java.util.ArrayList;
import java.util.List;

/** Finds the non-dominated second paths that could go with a first one, whole or begun. */
final class Partners implements StepFilter {
  private final SearchGraph graph;
  private final Corridor corridor;
  private final Reach reach;
  private final PairLowerBounds outlook;
  private final Budget budget;
  private final Marks bannedLinks;
  private final Frontier frontier;
  private final long[] excesses = new long[PairLowerBounds.MAX_BOUNDS];
  private final int[] arcs;
  private long otherCost;
  private int otherHops;
  private long[] otherExcesses = {};
  private long leastBandwidth;

  Partners(
      SearchGraph graph,
      Corridor corridor,
      Reach reach,
      PairLowerBounds outlook,
      Budget budget,
      Marks banned) {
    this.graph = graph;
    this.corridor = corridor;
    this.reach = reach;
    this.outlook = outlook;
    this.budget = budget;
    bannedLinks = banned;
    frontier = new Frontier(graph, budget);
    arcs = new int[graph.nodes()];
  }

  /** Searches beside another path that takes at least this much, and says if a partner exists. */
  boolean search(long cost, int hops, long[] excessesOfOther, long bandwidthBps) {
    otherCost = cost;
    otherHops = hops;
    otherExcesses = excessesOfOther;
    leastBandwidth = bandwidthBps;
    budget.spendSteps(graph.nodes() / 8);
    int any = TrafficClass.ANY_HOPS;
    frontier.grow(corridor.source(), any, TrafficClass.ANY_DELAY, any, this);
    return frontier.reaches(corridor.target());
  }

  /** Returns the partners of the last search. */
  List<Path> found() {
    List<Path> paths = new ArrayList<>();
    for (int at = frontier.first(corridor.target()); at != NONE; at = frontier.next(at)) {
      paths.add(Path.of(graph.network(), arcs, frontier.labels().trace(at, arcs), null));
    }
    return paths;
  }

  @Override
  public boolean stops(int arc, int node, long cost, int hops, long delay) {
    if (!corridor.has(arc)
        || bannedLinks.has(Network.linkOf(arc))
        || reach.bandwidth(arc) < leastBandwidth
        || !reach.arrives(node, hops, delay)) {
      return true;
    }
    budget.spendSteps(2L * outlook.bounds());
    for (int i = 0; i < outlook.bounds(); i++) {
      excesses[i] = otherExcesses[i] + outlook.bound(i).excessThrough(arc);
    }
    long leastCost = Costs.sum(otherCost + cost, reach.costLeft(node));
    return !outlook.allows(leastCost, otherHops + hops + reach.hopsLeft(node), excesses);
  }
}
