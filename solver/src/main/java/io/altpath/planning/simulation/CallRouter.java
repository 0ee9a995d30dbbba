package io.altpath.planning.simulation;

import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import java.util.function.IntToLongFunction;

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

  /**
   * Least-loaded alternative routing: the shortest path, else the candidate with the most room
   * beyond its trunk reservation.
   *
   * @param reserved the channels of each pool that only a shortest path may take
   */
  static CallRouter leastLoaded(
      LossNetwork network, Plan shortest, CandidatePaths candidates, IntToLongFunction reserved) {
    CallRouter direct = planned(network, shortest);
    return (demand, free) -> {
      int[] best = direct.route(demand, free);
      if (best.length > 0) {
        return best;
      }
      long maxSpare = network.width(network.demand(demand).service()) - 1L;
      for (int[] path : candidates.of(demand)) {
        long spare = Long.MAX_VALUE;
        for (int arc : path) {
          spare =
              Math.min(spare, free[network.pool(arc)] - reserved.applyAsLong(network.pool(arc)));
        }
        if (spare > maxSpare) {
          best = path;
          maxSpare = spare;
        }
      }
      return best;
    };
  }

  /** Least-loaded routing with an {@link AdaptiveReservation}. It serves one replication. */
  static CallRouter adaptive(LossNetwork network, Plan shortest, CandidatePaths candidates) {
    AdaptiveReservation reservation = new AdaptiveReservation(network, shortest);
    CallRouter leastLoaded = leastLoaded(network, shortest, candidates, reservation::channels);
    return (demand, free) -> {
      int[] path = leastLoaded.route(demand, free);
      reservation.record(demand, path.length == 0);
      return path;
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
