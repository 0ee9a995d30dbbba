package io.altpath.planning.heuristics;

/**
 * What the operator requires of a plan.
 *
 * @param maxWorstBlocking a cap on the blocking of every QoS demand; 1 for none
 * @param minBestEffortRevenue a floor; 0 for none
 */
public record PlanLimits(double maxWorstBlocking, double minBestEffortRevenue) {
  public static final PlanLimits NONE = new PlanLimits(1, 0);

  boolean hasCap() {
    return maxWorstBlocking < 1;
  }

  boolean hasFloor() {
    return minBestEffortRevenue > 0;
  }
}
