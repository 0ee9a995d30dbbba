package io.altpath.daemon.routing.table;

import io.altpath.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** Shares jobs between the caller's thread and more, each with a solver that stays warm. */
final class SolverPool {
  private final BooleanSupplier cancelled;
  private final List<Solver> solvers = new ArrayList<>();

  SolverPool(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
  }

  /** Returns when all jobs are done. They start in order, so neighbours share compiled graphs. */
  <T> void run(List<T> jobs, int threads, BiConsumer<T, Solver> work) {
    int hands = Math.min(threads, jobs.size());
    while (solvers.size() < hands) {
      solvers.add(new Solver(cancelled));
    }
    AtomicInteger next = new AtomicInteger();
    CompletableFuture<?>[] shares = new CompletableFuture<?>[hands];
    for (int hand = hands - 1; hand >= 0; hand--) {
      Solver solver = solvers.get(hand);
      String name = "solver-" + hand;
      shares[hand] =
          CompletableFuture.runAsync(
              () -> {
                for (int i = next.getAndIncrement(); i < jobs.size(); i = next.getAndIncrement()) {
                  work.accept(jobs.get(i), solver);
                }
              },
              hand == 0 ? Runnable::run : share -> new Thread(share, name).start());
    }
    try {
      CompletableFuture.allOf(shares).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof CancellationException stopping ? stopping : e;
    }
  }
}
