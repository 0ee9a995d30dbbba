package io.altpath.search.splitting;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.SearchGraph;
import org.jspecify.annotations.Nullable;

/**
 * A lower bound on one weighted sum of a pair's cost, hops and delay: that of the lightest disjoint
 * pair, plus the excess of each arc that the pair uses.
 */
final class FlowBound {
  /**
   * The weights of the sum. Costs are first divided by a unit, so that nothing overflows.
   *
   * @param maxCost no pair costs more than this many of those units
   */
  record Mix(long perCost, long perHop, long perDelay, long costUnit, long maxCost) {}

  private final SearchGraph graph;
  private final Network network;
  private final long[] excesses;
  private final long[] fromSource;
  private final long[] toTarget;
  private Mix mix = new Mix(0, 0, 0, 1, 0);
  private long lightest;

  FlowBound(SearchGraph graph) {
    this.graph = graph;
    network = graph.network();
    excesses = new long[2 * graph.links()];
    fromSource = new long[graph.nodes()];
    toTarget = new long[graph.nodes()];
  }

  /** Renews the bound, and returns the lightest pair, or null if the candidate set holds none. */
  @Nullable Pair solve(Mix newMix, CandidateArcs candidateArcs, TwoUnitFlow flow) {
    mix = newMix;
    for (int i = 0; i < candidateArcs.size(); i++) {
      excesses[candidateArcs.arc(i)] = weight(candidateArcs.arc(i));
    }
    Pair pair = flow.solve(excesses);
    if (pair != null) {
      lightest = weight(pair.first()) + weight(pair.second());
      for (int i = 0; i < candidateArcs.size(); i++) {
        excesses[candidateArcs.arc(i)] = flow.excess(candidateArcs.arc(i));
      }
    }
    return pair;
  }

  /** Drops the arcs of no path within an allowance, and measures the excess through the others. */
  void narrow(CandidateArcs candidateArcs, long allowance) {
    candidateArcs.measureToTarget(this::excess, allowance, toTarget);
    candidateArcs.retain(arc -> excesses[arc] + toTarget[network.head(arc)] <= allowance);
    candidateArcs.measureFromSource(this::excess, fromSource);
    candidateArcs.retain(arc -> excessThrough(arc) <= allowance);
  }

  /** Returns the most excess that a pair in a box can have; below 0, there is no such pair. */
  long allowance(CostHopsBox box, int maxHopCount, long maxDelayNs) {
    return mix.perCost() * Math.min(Math.floorDiv(box.cost(), mix.costUnit()), mix.maxCost())
        + mix.perHop() * Math.min(box.hops(), maxHopCount)
        + mix.perDelay() * 2 * maxDelayNs
        - lightest;
  }

  long excess(int arc) {
    return excesses[arc];
  }

  /** Returns the least excess on the way from a node to the target. */
  long excessAfter(int node) {
    return toTarget[node];
  }

  /** Returns the least excess of a whole path that uses an arc. */
  long excessThrough(int arc) {
    return Costs.sum(fromSource[network.tail(arc)] + excesses[arc], toTarget[network.head(arc)]);
  }

  private long weight(Path path) {
    long total = 0;
    for (int i = 0; i < path.hops(); i++) {
      total += weight(path.arc(i));
    }
    return total;
  }

  private long weight(int arc) {
    long cost = mix.costUnit() == 1 ? graph.cost(arc) : graph.cost(arc) / mix.costUnit();
    return mix.perCost() * cost + mix.perHop() + mix.perDelay() * graph.delay(arc);
  }
}
