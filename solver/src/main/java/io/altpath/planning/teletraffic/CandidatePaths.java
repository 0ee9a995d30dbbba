package io.altpath.planning.teletraffic;

import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Service;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Each demand's paths of fewest hops, found when first asked for. For one thread. */
public final class CandidatePaths {
  private final LossNetwork network;
  private final Solver solver;
  private final TrafficClass[] classes;
  private final int[][][] paths;

  /**
   * Offers up to {@code count} paths for a demand.
   *
   * @param cancelled when true, a search throws {@link java.util.concurrent.CancellationException}
   */
  public CandidatePaths(LossNetwork network, int count, BooleanSupplier cancelled) {
    this.network = network;
    solver = new Solver(cancelled);
    TrafficClass.Builder byHops =
        TrafficClass.builder()
            .cost(Cost.METRIC)
            .objectives(List.of(Objective.HOPS))
            .hopSlack(TrafficClass.ANY_HOPS)
            .protect(Set.of())
            .paths(count);
    classes = new TrafficClass[network.services()];
    Arrays.setAll(classes, s -> byHops.maxDelayNs(network.service(s).maxDelayNs()).build());
    paths = new int[network.demands()][][];
  }

  /**
   * Returns a demand's paths within its service's bounds, shortest first. Callers leave them
   * unchanged.
   */
  public int[][] of(int demand) {
    if (paths[demand] == null) {
      Demand wanted = network.demand(demand);
      Service service = network.service(wanted.service());
      paths[demand] =
          solver
              .route(
                  network.network(),
                  classes[wanted.service()],
                  wanted.source(),
                  wanted.destination())
              .paths()
              .stream()
              .map(Path::arcs)
              .filter(path -> service.admits(network.network(), path))
              .toArray(int[][]::new);
    }
    return paths[demand];
  }
}
