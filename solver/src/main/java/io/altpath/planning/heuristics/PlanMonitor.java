package io.altpath.planning.heuristics;

import io.altpath.planning.traffic.PlanPerformance;

/** Watches a run of the planner and ends it. Called on the planner's thread. */
@FunctionalInterface
public interface PlanMonitor {
  /** Asked after every step, and during long ones. Once true, it must stay true. */
  boolean shouldStop(long stepsDone);

  /** Reports the exact figures of a new best plan. */
  default void improved(PlanPerformance figures) {}
}
