package io.altpath.planning.heuristics;

/** How a heuristic learns that it must stop: either method may throw to end its run. */
interface StepCounter {
  /** Counts one more trial plan. */
  void count();

  /** For use within a long step, which must then leave no trace in the best plan. */
  void throwIfStopped();
}
