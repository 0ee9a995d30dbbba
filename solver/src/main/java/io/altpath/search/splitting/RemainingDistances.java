package io.altpath.search.splitting;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.SearchGraph;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * What one path has at least still to spend from each node of a set of candidate arcs, and what it
 * may.
 */
final class RemainingDistances {
  private final SearchGraph graph;
  private final CandidateArcs candidateArcs;
  private final long[] bandwidths;
  private final long[] fromSource;
  private final long[] hopsLeft;
  private final long[] delayLeft;
  private final long[] costLeft;
  private int maxHops;
  private long maxDelay;

  RemainingDistances(SearchGraph graph, CandidateArcs candidateArcs) {
    this.graph = graph;
    this.candidateArcs = candidateArcs;
    bandwidths = new long[2 * graph.links()];
    for (int arc = 0; arc < bandwidths.length; arc++) {
      ArcState state = graph.network().state(arc);
      bandwidths[arc] = state == null ? 0 : state.availableBps();
    }
    fromSource = new long[graph.nodes()];
    hopsLeft = new long[graph.nodes()];
    delayLeft = new long[graph.nodes()];
    costLeft = new long[graph.nodes()];
  }

  /** Drops the arcs that no one path within the constraints can use. */
  void narrow(PairConstraints constraints) {
    if (constraints.leastBps() > 0) {
      candidateArcs.retain(arc -> bandwidths[arc] >= constraints.leastBps());
    }
    if (constraints.maxDelayNs() != TrafficClass.ANY_DELAY) {
      candidateArcs.measureToTarget(graph::delay, constraints.maxDelayNs(), delayLeft);
      candidateArcs.measureFromSource(graph::delay, fromSource);
      narrow(graph::delay, delayLeft, constraints.maxDelayNs());
    }
    candidateArcs.countHops(fromSource, hopsLeft);
    narrow(arc -> 1, hopsLeft, constraints.maxHops());
  }

  /** Renews the distances to the target over the arcs of the candidate set that pass a test. */
  void measure(PairConstraints constraints, IntPredicate usable) {
    maxHops = constraints.maxHops();
    maxDelay = constraints.maxDelayNs();
    measure(arc -> 1, usable, hopsLeft);
    measure(graph::cost, usable, costLeft);
    measure(graph::delay, usable, delayLeft);
  }

  /**
   * Whether a path that has spent this much to get to a node can still arrive within the
   * constraints.
   */
  boolean arrives(int node, int hops, long delay) {
    return hops + hopsLeft[node] <= maxHops && delay + delayLeft[node] <= maxDelay;
  }

  /** Returns what a path has to spare after its first arc: delay if that is bounded, or hops. */
  long room(int node, long delay) {
    return maxDelay == TrafficClass.ANY_DELAY
        ? maxHops - 1 - hopsLeft[node]
        : maxDelay - delay - delayLeft[node];
  }

  long bandwidth(int arc) {
    return bandwidths[arc];
  }

  /** Returns the fewest hops left from a node from which a path {@link #arrives}. */
  int hopsLeft(int node) {
    return (int) hopsLeft[node];
  }

  long costLeft(int node) {
    return costLeft[node];
  }

  private void measure(IntToLongFunction weight, IntPredicate usable, long[] left) {
    candidateArcs.measureToTarget(
        arc -> usable.test(arc) ? weight.applyAsLong(arc) : Costs.SATURATED, Costs.SATURATED, left);
  }

  private void narrow(IntToLongFunction weight, long[] left, long most) {
    Network network = graph.network();
    candidateArcs.retain(
        arc ->
            fromSource[network.tail(arc)] + weight.applyAsLong(arc) + left[network.head(arc)]
                <= most);
  }
}
