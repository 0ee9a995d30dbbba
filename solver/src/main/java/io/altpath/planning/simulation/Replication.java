package io.altpath.planning.simulation;

import io.altpath.planning.teletraffic.LossNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One history of a network, event by event from empty. Arrivals are Poisson and holding times
 * exponential, so the next event is drawn in proportion to the present rates and needs no calendar.
 */
final class Replication {
  private final LossNetwork network;
  private final CallRouter routing;
  private final SplittableRandom random;

  /** The arrivals a second of all demands up to and including each. */
  private final double[] cumulativeRates;

  private final double[] endsPerSecond;
  private final long[] free;

  /** For each service, the path of every call in progress. */
  private final List<List<int[]>> calls = new ArrayList<>();

  final long[] offered;
  final long[] lost;

  Replication(LossNetwork network, CallRouter routing, SplittableRandom random) {
    this.network = network;
    this.routing = routing;
    this.random = random;
    endsPerSecond = new double[network.services()];
    for (int s = 0; s < endsPerSecond.length; s++) {
      endsPerSecond[s] = 1 / network.service(s).holdingS();
      calls.add(new ArrayList<>());
    }
    cumulativeRates = new double[network.demands()];
    double rate = 0;
    for (int d = 0; d < cumulativeRates.length; d++) {
      rate += network.demand(d).erlangs() * endsPerSecond[network.demand(d).service()];
      cumulativeRates[d] = rate;
    }
    free = new long[network.pools()];
    Arrays.setAll(free, network::channels);
    offered = new long[network.demands()];
    lost = new long[network.demands()];
  }

  /** Runs until this many more calls have arrived, and counts only those. */
  void simulate(long arrivals) {
    Arrays.fill(offered, 0);
    Arrays.fill(lost, 0);
    double arrivalRate = cumulativeRates[cumulativeRates.length - 1];
    long left = arrivals;
    while (left > 0) {
      double rate = arrivalRate;
      for (int s = 0; s < endsPerSecond.length; s++) {
        rate += calls.get(s).size() * endsPerSecond[s];
      }
      double draw = random.nextDouble() * rate;
      if (draw < arrivalRate) {
        int found = Arrays.binarySearch(cumulativeRates, draw);
        arrive(found < 0 ? -found - 1 : found);
        left--;
      } else {
        depart(draw - arrivalRate);
      }
    }
  }

  private void arrive(int demand) {
    int service = network.demand(demand).service();
    int[] path = routing.route(demand, free);
    offered[demand]++;
    if (path.length == 0) {
      lost[demand]++;
    } else {
      addFree(path, -network.width(service));
      calls.get(service).add(path);
    }
  }

  /** Ends the call that a draw falls on, with all calls' rates laid end to end. */
  private void depart(double draw) {
    double rest = draw;
    for (int s = 0; s < endsPerSecond.length; s++) {
      List<int[]> paths = calls.get(s);
      double position = Math.max(0, rest / endsPerSecond[s]);
      if (position < paths.size()) {
        addFree(paths.set((int) position, paths.get(paths.size() - 1)), network.width(s));
        paths.remove(paths.size() - 1);
        return;
      }
      rest -= paths.size() * endsPerSecond[s];
    }
  }

  private void addFree(int[] path, int channels) {
    for (int arc : path) {
      free[network.pool(arc)] += channels;
    }
  }
}
