package io.altpath.planning.heuristics;

import io.altpath.planning.traffic.Plan;

/** A way of improving a plan, which can be stopped after any step. For one thread. */
interface Heuristic {
  /** Runs until it has nothing more to try, or is stopped. */
  void run(StepCounter steps);

  /** Returns the best plan so far, even after a run was stopped. */
  Plan best();
}
