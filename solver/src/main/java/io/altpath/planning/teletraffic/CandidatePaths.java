package io.altpath.planning.teletraffic;

import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Each demand's paths of fewest hops, found when first asked for. For one thread. */
public final class CandidatePaths {
  private final LossNetwork network;
  private final Solver solver;
  private final TrafficClass byHops;
  private final int[][][] paths;

  /**
   * Offers up to {@code count} paths for a demand.
   *
   * @param cancelled when true, a search throws {@link java.util.concurrent.CancellationException}
   */
  public CandidatePaths(LossNetwork network, int count, BooleanSupplier cancelled) {
    this.network = network;
    solver = new Solver(cancelled);
    byHops =
        TrafficClass.builder()
            .cost(Cost.METRIC)
            .objectives(List.of(Objective.HOPS))
            .hopSlack(TrafficClass.ANY_HOPS)
            .protect(Set.of())
            .paths(count)
            .build();
    paths = new int[network.demands()][][];
  }

  /**
   * Returns a demand's paths within its hop bound, shortest first. Callers leave them unchanged.
   */
  public int[][] of(int demand) {
    if (paths[demand] == null) {
      Demand wanted = network.demand(demand);
      int maxHops = network.service(wanted.service()).maxHops();
      paths[demand] =
          solver
              .route(network.network(), byHops, wanted.source(), wanted.destination())
              .paths()
              .stream()
              .map(Path::arcs)
              .filter(path -> path.length <= maxHops && Plan.isUsable(network.network(), path))
              .toArray(int[][]::new);
    }
    return paths[demand];
  }
}
