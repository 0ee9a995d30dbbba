package io.altpath.search.core;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import java.util.function.ToLongFunction;

/**
 * How a graph's arcs are weighed.
 *
 * @param bottleneck whether a path costs as much as its costliest arc, rather than their sum
 * @param tracksDelay if not, every delay counts as 0, and searches have one dimension fewer
 */
public record Weights(ToLongFunction<ArcState> cost, boolean bottleneck, boolean tracksDelay) {
  /** Only hops count. */
  public static final Weights NONE = new Weights(state -> 0, false, false);

  /** Makes a path cost the sum of its arcs. */
  public static Weights of(Cost cost, boolean tracksDelay) {
    return new Weights(state -> Costs.units(cost, state), false, tracksDelay);
  }

  /** Makes the widest path the cheapest. */
  public static Weights byBottleneck(boolean tracksDelay) {
    return new Weights(state -> Units.MAX - state.availableBps(), true, tracksDelay);
  }

  /** Returns the bandwidth of a path that costs this much {@link #byBottleneck}. */
  public static long bandwidthOf(long cost) {
    return Units.MAX - cost;
  }
}
