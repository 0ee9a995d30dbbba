package io.altpath.daemon.api.server;

import io.altpath.solver.Solver;
import io.grpc.Context;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that search off the event loop. They end when idle, and their workspaces with them. */
final class WorkerPool implements Executor, AutoCloseable {
  private static final int THREADS = 2;
  private static final int IDLE_SECONDS = 30;
  private static final ThreadLocal<SoftSolver> SOLVER =
      ThreadLocal.withInitial(() -> new SoftSolver(() -> Context.current().isCancelled()));

  private final ThreadPoolExecutor pool;

  /** The queue has no bound of its own: callers acquire a {@link UsageLimit} first. */
  WorkerPool(String name) {
    pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            new DefaultThreadFactory(name, true),
            new ThreadPoolExecutor.DiscardPolicy());
    pool.allowCoreThreadTimeOut(true);
  }

  /**
   * Returns this worker's solver, which stops when the call's deadline passes or its caller leaves.
   */
  static Solver solver() {
    if (Context.current().isCancelled()) {
      throw new CancellationException("the call has ended");
    }
    return SOLVER.get().get();
  }

  /** Runs a task in the context of the present call. */
  @Override
  public void execute(Runnable task) {
    pool.execute(Context.current().wrap(task));
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
