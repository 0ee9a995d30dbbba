package io.altpath.search.splitting;

import io.altpath.route.Pair;

/**
 * What a pair of paths must meet.
 *
 * @param maxHops for each path
 * @param maxDelayNs for each path
 * @param eachBps the least bottleneck of each path
 * @param togetherBps the least sum of the two bottlenecks
 * @param widestBps no path within the bounds is wider
 */
record Needs(
    int source,
    int target,
    int maxHops,
    long maxDelayNs,
    long eachBps,
    long togetherBps,
    long widestBps) {
  /** Returns the bandwidth that every arc needs, since the other path carries only so much. */
  long leastBps() {
    return Math.max(eachBps, togetherBps - widestBps);
  }

  /** Returns the bandwidth that the wider path needs. */
  long halfBps() {
    return (togetherBps + 1) / 2;
  }

  Needs widerThan(Pair pair) {
    return withEach(pair.leastBandwidthBps() + 1);
  }

  Needs fasterThan(Pair pair) {
    return withMaxDelay(pair.greatestDelayNs() - 1);
  }

  Needs withMaxHops(int hops) {
    return new Needs(source, target, hops, maxDelayNs, eachBps, togetherBps, widestBps);
  }

  Needs withMaxDelay(long delayNs) {
    return new Needs(source, target, maxHops, delayNs, eachBps, togetherBps, widestBps);
  }

  Needs withEach(long bps) {
    return new Needs(source, target, maxHops, maxDelayNs, bps, togetherBps, widestBps);
  }

  Needs withTogether(long bps) {
    return new Needs(source, target, maxHops, maxDelayNs, eachBps, bps, widestBps);
  }
}
