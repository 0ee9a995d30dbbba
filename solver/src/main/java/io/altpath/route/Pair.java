package io.altpath.route;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.qos.Cost;

/** Two disjoint paths that share the traffic between two nodes. */
public record Pair(Path first, Path second) {
  /** Returns the sum of the two paths' {@link Path#costUnits}. */
  public long costUnits(Cost cost) {
    return Costs.sum(first.costUnits(cost), second.costUnits(cost));
  }

  public int hops() {
    return first.hops() + second.hops();
  }

  /** Returns the bottleneck of the narrower path. */
  public long leastBandwidthBps() {
    return Math.min(first.bandwidthBps(), second.bandwidthBps());
  }

  /** Returns the delay of the slower path, or {@link ArcState#UNKNOWN_DELAY} if either is. */
  public long greatestDelayNs() {
    long a = first.delayNs();
    long b = second.delayNs();
    return Math.min(a, b) == ArcState.UNKNOWN_DELAY ? ArcState.UNKNOWN_DELAY : Math.max(a, b);
  }

  /** Returns the first path's share of a bandwidth, in proportion to the two bottlenecks. */
  public long firstShareBps(long bandwidthBps) {
    long own = first.bandwidthBps();
    return Math.round(bandwidthBps * ((double) own / (own + second.bandwidthBps())));
  }
}
