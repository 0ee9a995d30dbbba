package io.altpath.splitting;

/**
 * What a pair of paths must meet.
 *
 * @param maxHops for each path
 * @param maxDelayNs for each path
 * @param eachBps the least bottleneck of each path
 * @param togetherBps the least sum of the two bottlenecks
 */
record Needs(int source, int target, int maxHops, long maxDelayNs, long eachBps, long togetherBps) {
  Needs withMaxHops(int hops) {
    return new Needs(source, target, hops, maxDelayNs, eachBps, togetherBps);
  }

  Needs withMaxDelay(long delayNs) {
    return new Needs(source, target, maxHops, delayNs, eachBps, togetherBps);
  }

  Needs withEach(long bps) {
    return new Needs(source, target, maxHops, maxDelayNs, bps, togetherBps);
  }

  Needs withTogether(long bps) {
    return new Needs(source, target, maxHops, maxDelayNs, eachBps, bps);
  }
}
