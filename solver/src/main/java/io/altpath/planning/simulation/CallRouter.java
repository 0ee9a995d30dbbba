package io.altpath.planning.simulation;

import io.altpath.planning.heuristics.ShortestPlan;
import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;

/** Picks the path of a new call. */
@FunctionalInterface
interface CallRouter {
  /**
   * Returns a path with room for the call, or an empty one if the call is lost.
   *
   * @param free the idle channels of each pool
   */
  int[] route(int demand, long[] free);

  static CallRouter planned(LossNetwork network, Plan plan) {
    return (demand, free) -> {
      int width = network.width(network.demand(demand).service());
      if (room(network, plan.first(demand), free) >= width) {
        return plan.first(demand);
      }
      return room(network, plan.second(demand), free) >= width ? plan.second(demand) : Plan.NO_PATH;
    };
  }

  static CallRouter shortest(LossNetwork network) {
    return planned(network, ShortestPlan.of(network.network(), network.traffic().demands()));
  }

  static CallRouter leastLoaded(LossNetwork network, double reserve) {
    CallRouter shortest = shortest(network);
    CandidatePaths candidates = new CandidatePaths(network, 8, () -> false);
    long[] reserved = new long[network.pools()];
    for (int pool = 0; pool < reserved.length; pool++) {
      reserved[pool] = (long) Math.ceil(reserve * network.channels(pool) - 1e-9);
    }
    return (demand, free) -> {
      int[] best = shortest.route(demand, free);
      if (best.length > 0) {
        return best;
      }
      long maxSpare = network.width(network.demand(demand).service()) - 1L;
      for (int[] path : candidates.of(demand)) {
        long spare = Long.MAX_VALUE;
        for (int arc : path) {
          spare = Math.min(spare, free[network.pool(arc)] - reserved[network.pool(arc)]);
        }
        if (spare > maxSpare) {
          best = path;
          maxSpare = spare;
        }
      }
      return best;
    };
  }

  private static long room(LossNetwork network, int[] path, long[] free) {
    long least = path.length == 0 ? 0 : Long.MAX_VALUE;
    for (int arc : path) {
      least = Math.min(least, free[network.pool(arc)]);
    }
    return least;
  }
}
