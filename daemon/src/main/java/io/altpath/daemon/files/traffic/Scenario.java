package io.altpath.daemon.files.traffic;

import io.altpath.graph.Network;
import io.altpath.planning.heuristics.PlanLimits;
import io.altpath.planning.heuristics.Planner;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;

/** A network, the traffic offered to it, and usable paths for every demand. Nobody changes it. */
public record Scenario(Network network, Traffic traffic, Plan plan) {
  public Scenario with(Plan other) {
    return new Scenario(network, traffic, other);
  }

  /** Multiplies every demand's Erlangs. */
  public Scenario times(double load) {
    return new Scenario(network, traffic.times(load), plan);
  }

  /** Returns a planner that starts from this plan. */
  public Planner planner(PlanLimits limits) {
    return new Planner(network, traffic, plan, limits);
  }

  public int demands() {
    return traffic.demands().size();
  }

  public Demand demand(int demand) {
    return traffic.demands().get(demand);
  }

  public Service serviceOf(int demand) {
    return traffic.services().get(demand(demand).service());
  }

  /**
   * Gives a demand, in a copy of this plan, those of two paths that it can use. With neither, it
   * stays as it is.
   *
   * @return whether it could use all that were there
   */
  public boolean adopt(Plan copy, int demand, int[] first, int[] second) {
    boolean firstFits = fits(demand, first);
    boolean secondFits = fits(demand, second);
    if (firstFits || secondFits) {
      copy.set(demand, firstFits ? first : second, firstFits && secondFits ? second : Plan.NO_PATH);
    }
    return firstFits && (secondFits || second.length == 0);
  }

  private boolean fits(int demand, int[] path) {
    return serviceOf(demand).admits(network, path);
  }
}
