package io.altpath.search.splitting;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.core.StepFilter;
import java.util.ArrayList;
import java.util.List;

/** Finds the non-dominated second paths that could go with a first one, whole or begun. */
final class SecondPathSearch implements StepFilter {
  private final SearchGraph graph;
  private final CandidateArcs candidateArcs;
  private final RemainingDistances remaining;
  private final PairLowerBounds lowerBounds;
  private final Budget budget;
  private final StampedIntSet excludedLinks;
  private final Frontier frontier;
  private final long[] excesses = new long[PairLowerBounds.MAX_BOUNDS];
  private final int[] arcs;
  private long otherCost;
  private int otherHops;
  private long[] otherExcesses = {};
  private long leastBandwidth;

  SecondPathSearch(
      SearchGraph graph,
      CandidateArcs candidateArcs,
      RemainingDistances remaining,
      PairLowerBounds lowerBounds,
      Budget budget,
      StampedIntSet excluded) {
    this.graph = graph;
    this.candidateArcs = candidateArcs;
    this.remaining = remaining;
    this.lowerBounds = lowerBounds;
    this.budget = budget;
    excludedLinks = excluded;
    frontier = new Frontier(graph, budget);
    arcs = new int[graph.nodes()];
  }

  /**
   * Searches beside another path that takes at least this much, and says if a second path exists.
   */
  boolean search(long cost, int hops, long[] excessesOfOther, long bandwidthBps) {
    otherCost = cost;
    otherHops = hops;
    otherExcesses = excessesOfOther;
    leastBandwidth = bandwidthBps;
    budget.spendSteps(graph.nodes() / 8);
    int any = TrafficClass.ANY_HOPS;
    frontier.grow(candidateArcs.source(), any, TrafficClass.ANY_DELAY, any, this);
    return frontier.reaches(candidateArcs.target());
  }

  /** Returns the second paths of the last search. */
  List<Path> found() {
    List<Path> paths = new ArrayList<>();
    for (int at = frontier.first(candidateArcs.target()); at != NONE; at = frontier.next(at)) {
      paths.add(Path.of(graph.network(), arcs, frontier.labels().trace(at, arcs), null));
    }
    return paths;
  }

  @Override
  public boolean stops(int arc, int node, long cost, int hops, long delay) {
    if (!candidateArcs.has(arc)
        || excludedLinks.has(Network.linkOf(arc))
        || remaining.bandwidth(arc) < leastBandwidth
        || !remaining.arrives(node, hops, delay)) {
      return true;
    }
    budget.spendSteps(2L * lowerBounds.bounds());
    for (int i = 0; i < lowerBounds.bounds(); i++) {
      excesses[i] = otherExcesses[i] + lowerBounds.bound(i).excessThrough(arc);
    }
    long leastCost = Costs.sum(otherCost + cost, remaining.costLeft(node));
    return !lowerBounds.allows(leastCost, otherHops + hops + remaining.hopsLeft(node), excesses);
  }
}
