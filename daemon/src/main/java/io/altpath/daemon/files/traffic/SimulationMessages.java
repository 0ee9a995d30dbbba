package io.altpath.daemon.files.traffic;

import io.altpath.planning.simulation.Simulator;
import io.altpath.planning.traffic.Traffic;
import io.altpath.v1.SimulatedRouting;
import io.altpath.v1.SimulatedService;
import io.altpath.v1.Simulation.Estimate;

/** Writes what the simulator measured as messages of the schema. */
public final class SimulationMessages {
  private SimulationMessages() {}

  /** Writes the result of one way of routing, without the services that have no demand. */
  public static SimulatedRouting routing(String name, Traffic traffic, Simulator.Result result) {
    SimulatedRouting.Builder routing =
        SimulatedRouting.newBuilder()
            .setRouting(name)
            .setQosRevenue(estimate(result.qosRevenue()))
            .setBestEffortRevenue(estimate(result.bestEffortRevenue()));
    for (int s :
        traffic.demands().stream().mapToInt(d -> d.service()).distinct().sorted().toArray()) {
      routing.addServices(
          SimulatedService.newBuilder()
              .setName(traffic.services().get(s).name())
              .setMeanBlocking(estimate(result.meanBlocking().get(s)))
              .setWorstBlocking(estimate(result.worstBlocking().get(s))));
    }
    return routing.build();
  }

  private static Estimate estimate(io.altpath.planning.simulation.Estimate estimate) {
    return Estimate.newBuilder().setMean(estimate.mean()).setMargin(estimate.margin()).build();
  }
}
