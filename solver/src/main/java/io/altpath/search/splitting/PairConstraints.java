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
record PairConstraints(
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

  PairConstraints widerThan(Pair pair) {
    return withEach(pair.leastBandwidthBps() + 1);
  }

  PairConstraints fasterThan(Pair pair) {
    return withMaxDelay(pair.greatestDelayNs() - 1);
  }

  PairConstraints withMaxHops(int hops) {
    return new PairConstraints(source, target, hops, maxDelayNs, eachBps, togetherBps, widestBps);
  }

  PairConstraints withMaxDelay(long delayNs) {
    return new PairConstraints(source, target, maxHops, delayNs, eachBps, togetherBps, widestBps);
  }

  PairConstraints withEach(long bps) {
    return new PairConstraints(source, target, maxHops, maxDelayNs, bps, togetherBps, widestBps);
  }

  PairConstraints withTogether(long bps) {
    return new PairConstraints(source, target, maxHops, maxDelayNs, eachBps, bps, widestBps);
  }
}
