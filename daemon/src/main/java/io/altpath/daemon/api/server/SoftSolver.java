package io.altpath.daemon.api.server;

import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.memory.HeapGuard;
import io.altpath.solver.Solver;
import java.lang.ref.SoftReference;
import java.util.function.BooleanSupplier;

/**
 * One thread's solver. It keeps a workspace and the last network that it searched, which the memory
 * account does not cover, so it gives way to the collector and stops before the heap is exhausted.
 */
final class SoftSolver {
  private final BooleanSupplier cancelled;
  private SoftReference<Solver> kept = new SoftReference<>(null);

  SoftSolver(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
  }

  Solver get() {
    Solver solver = kept.get();
    if (solver == null) {
      solver = new Solver(this::mustStop);
      kept = new SoftReference<>(solver);
    }
    return solver;
  }

  private boolean mustStop() {
    try {
      HeapGuard.check("this search");
    } catch (LimitExceededException e) {
      kept.clear();
      throw e;
    }
    return cancelled.getAsBoolean();
  }
}
