package io.altpath.bench.planning;

import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.planning.heuristics.ShortestPlan;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A gravity-model matrix for a connected network: the traffic between two nodes is in proportion to
 * the product of their masses. A node's mass is the capacity of its links times a seeded
 * exponential variate.
 */
final class GravityTraffic {
  private static final long CALL_BPS = 10_000_000;

  private GravityTraffic() {}

  /** Returns demands between all nodes, of one Erlang on average, on their shortest paths. */
  static Scenario on(Network network) {
    double[] masses = new double[network.nodes().size()];
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      ArcState state = network.state(arc);
      masses[network.tail(arc)] += state == null ? 0 : (double) state.capacityBps();
    }
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(masses, node -> masses[node] * random.nextExponential());
    double mean = Arrays.stream(masses).average().orElseThrow();
    List<Demand> demands = new ArrayList<>();
    for (int from = 0; from < masses.length; from++) {
      for (int to = 0; to < masses.length; to++) {
        if (from != to) {
          demands.add(new Demand(from, to, 0, masses[from] * masses[to] / (mean * mean)));
        }
      }
    }
    Service service =
        new Service("default", 1, 1, 180, masses.length, TrafficClass.ANY_DELAY, false, false);
    Traffic traffic = new Traffic(CALL_BPS, false, List.of(service), demands);
    return new Scenario(network, traffic, ShortestPlan.of(network, traffic));
  }
}
