package io.altpath.daemon.routing.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs on a limited number of cores, which their groups share round-robin. A long job is
 * suspended at the end of a time slice while another group has work, so that a slow group delays no
 * other. Urgent jobs start first. Any thread may call.
 */
final class SolverPool {
  static final long TIME_SLICE_NS = TimeUnit.MILLISECONDS.toNanos(20);

  /** Each suspended job keeps a thread and a workspace. */
  static final int MAX_SUSPENDED = 4;

  /** After this many urgent jobs in a row, the next in turn goes, so that none starves. */
  static final int MAX_URGENT_IN_A_ROW = 8;

  /** Work for the pool. */
  interface Job {
    /** Jobs of one group take about as long, so none suspends another. */
    String group();

    /** Asked until it starts. */
    boolean isUrgent();

    /** Does the work, and throws nothing. It must call the checkpoint often, which may block. */
    void run(Runnable checkpoint);
  }

  private static final class Group {
    final Deque<Job> waiting = new ArrayDeque<>();
    final Deque<Run> suspended = new ArrayDeque<>();
    int started;

    /** What its finished jobs have used of its turn. */
    long usedNs;
  }

  private final Executor executor;
  private final LongSupplier clockNs;
  private final AtomicLong checkpoints = new AtomicLong();

  // Guarded by this. The groups are in the order of their turns.
  private final Map<String, Group> groups = new LinkedHashMap<>();
  private int cores = 1;
  private int running;
  private int started;
  private int urgentInARow;

  /** The executor must run each task at once, on a thread of its own or on the caller's. */
  SolverPool(Executor executor, LongSupplier clockNs) {
    this.executor = executor;
    this.clockNs = clockNs;
  }

  synchronized void setCores(int count) {
    cores = count;
  }

  /** Queues a job for the next {@link #dispatch}. */
  synchronized void add(Job job) {
    groups.computeIfAbsent(job.group(), name -> new Group()).waiting.add(job);
  }

  /** Gives each free core a job. */
  void dispatch() {
    for (Run run = claim(); run != null; run = claim()) {
      Run first = run;
      executor.execute(() -> runFrom(first));
    }
  }

  synchronized boolean isBusy() {
    return started > 0;
  }

  /** Rises while jobs are not stuck. */
  long progress() {
    return checkpoints.get();
  }

  private void runFrom(Run first) {
    for (Run run = first; run != null; run = claim()) {
      run.sliceStartNs = clockNs.getAsLong();
      try {
        run.job.run(run::checkpoint);
      } finally {
        finish(run);
      }
    }
  }

  private synchronized void finish(Run run) {
    checkpoints.incrementAndGet();
    running--;
    started--;
    run.group.started--;
    run.group.usedNs += clockNs.getAsLong() - run.sliceStartNs;
    if (run.group.started == 0 && run.group.waiting.isEmpty()) {
      groups.remove(run.job.group());
    } else if (run.group.usedNs >= TIME_SLICE_NS) {
      endTurn(run);
    }
  }

  /**
   * Resumes the jobs whose turn it is, and returns the first that the caller must start, if any.
   */
  private synchronized @Nullable Run claim() {
    while (running < cores) {
      Run run = urgentInARow < MAX_URGENT_IN_A_ROW ? takeUrgent() : null;
      urgentInARow = run == null ? 0 : urgentInARow + 1;
      run = run == null ? takeInTurn() : run;
      if (run == null) {
        break;
      }
      running++;
      if (!run.suspended) {
        started++;
        run.group.started++;
        return run;
      }
      run.suspended = false;
      notifyAll();
    }
    return null;
  }

  private @Nullable Run takeUrgent() {
    for (Group group : groups.values()) {
      Iterator<Job> jobs = group.waiting.iterator();
      while (mayStart(group) && jobs.hasNext()) {
        Job job = jobs.next();
        if (job.isUrgent()) {
          jobs.remove();
          return new Run(job, group);
        }
      }
    }
    return null;
  }

  private @Nullable Run takeInTurn() {
    for (Group group : groups.values()) {
      if (!group.suspended.isEmpty()) {
        return group.suspended.remove();
      } else if (mayStart(group)) {
        return new Run(group.waiting.remove(), group);
      }
    }
    return null;
  }

  /** A group's second job takes only a core that no started job needs. */
  private boolean mayStart(Group group) {
    return !group.waiting.isEmpty() && started < cores + (group.started == 0 ? MAX_SUSPENDED : 0);
  }

  private synchronized boolean suspendIfOthersWait(Run run) {
    for (Group other : groups.values()) {
      if (!other.equals(run.group) && (!other.suspended.isEmpty() || mayStart(other))) {
        run.suspended = true;
        run.group.suspended.add(run);
        running--;
        endTurn(run);
        return true;
      }
    }
    return false;
  }

  private synchronized void awaitResumption(Run run) {
    while (run.suspended) {
      try {
        wait();
      } catch (InterruptedException e) {
        throw new IllegalStateException("nothing interrupts a solver's thread", e);
      }
    }
  }

  private void endTurn(Run run) {
    run.group.usedNs = 0;
    groups.remove(run.job.group());
    groups.put(run.job.group(), run.group);
  }

  /** A job that has started. */
  private final class Run {
    final Job job;
    final Group group;
    boolean suspended;
    long sliceStartNs;

    Run(Job job, Group group) {
      this.job = job;
      this.group = group;
    }

    void checkpoint() {
      if (clockNs.getAsLong() - sliceStartNs >= TIME_SLICE_NS) {
        checkpoints.incrementAndGet();
        if (suspendIfOthersWait(this)) {
          dispatch();
          awaitResumption(this);
        }
        sliceStartNs = clockNs.getAsLong();
      }
    }
  }
}
