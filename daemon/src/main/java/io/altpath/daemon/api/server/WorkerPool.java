package io.altpath.daemon.api.server;

import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.memory.HeapGuard;
import io.altpath.solver.Solver;
import io.grpc.Context;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.lang.ref.SoftReference;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that search off the event loop. They end when idle, and their workspaces with them. */
final class WorkerPool implements Executor, AutoCloseable {
  private static final int THREADS = 2;
  private static final int IDLE_SECONDS = 30;

  /** Soft, because a solver keeps its workspace and the last network that it searched. */
  private static final ThreadLocal<SoftReference<Solver>> SOLVER =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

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
    Solver solver = SOLVER.get().get();
    if (solver == null) {
      solver = new Solver(WorkerPool::mustStop);
      SOLVER.set(new SoftReference<>(solver));
    }
    return solver;
  }

  private static boolean mustStop() {
    try {
      HeapGuard.check("this search");
    } catch (LimitExceededException e) {
      SOLVER.remove();
      throw e;
    }
    return Context.current().isCancelled();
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
