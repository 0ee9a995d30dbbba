package io.altpath.route;

import io.altpath.graph.ArcState;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The ways to split traffic between two nodes over two disjoint paths.
 *
 * @param candidates in order of preference, so that the first is the one selected
 * @param minBandwidthBps the second-level bound on a pair's narrower path
 * @param maxDelayNs the second-level bound on its slower path, or {@link ArcState#UNKNOWN_DELAY}
 * @param truncated whether a search ran out of budget, so that better pairs may exist
 * @param noPath set exactly when there are no candidates
 */
public record Split(
    int source,
    int destination,
    List<Candidate> candidates,
    long minBandwidthBps,
    long maxDelayNs,
    Map<Objective, Threshold> thresholds,
    boolean truncated,
    @Nullable NoPath noPath) {
  /**
   * A pair and how it fared.
   *
   * @param region that of the pair's total cost and hops
   * @param dominated whether only epsilon let it in
   * @param tooNarrow whether it misses the second-level bound on bandwidth
   * @param tooSlow whether it misses the second-level bound on delay
   */
  public record Candidate(
      Pair pair, Region region, boolean dominated, boolean tooNarrow, boolean tooSlow) {}
}
