package io.altpath.daemon.support.agent;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.support.log.Log;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Runs a duty in rounds, and parks until it is due again or woken. */
public final class AgentThread implements AutoCloseable {
  /** What a duty returns when only a wake-up can give it more to do. */
  public static final long UNTIL_WOKEN = Long.MAX_VALUE;

  private static final long MAX_PARK_NS = TimeUnit.SECONDS.toNanos(1);

  /** A thread's work. */
  @FunctionalInterface
  public interface Duty {
    /** Does what is due, and returns the ns until more will be. It may be called early. */
    long work();
  }

  private final Duty duty;
  private final Thread thread;
  private final AtomicLong progress = new AtomicLong();
  private volatile boolean closed;

  public AgentThread(String name, Duty duty) {
    this.duty = duty;
    this.thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  /** Brings on another round. Any thread may call. */
  public void wake() {
    LockSupport.unpark(thread);
  }

  /** Rises at least once a second unless the duty is stuck or keeps failing. */
  public long progress() {
    return progress.get();
  }

  /** Lets a long round show that it is not stuck. */
  public void markProgress() {
    progress.incrementAndGet();
  }

  public boolean isClosed() {
    return closed;
  }

  /** Waits for the present round to end. */
  @Override
  public void close() {
    closed = true;
    wake();
    Uninterruptibles.joinUninterruptibly(thread);
  }

  private void run() {
    while (!closed) {
      long parkNs = MAX_PARK_NS;
      try {
        parkNs = Math.min(parkNs, duty.work());
        markProgress();
      } catch (RuntimeException | Error fault) {
        Log.error(thread.getName() + " failed, and will try again", fault);
      }
      // A duty that waits for a lock or a future may have used up the wake-up of close().
      if (!closed) {
        LockSupport.parkNanos(parkNs);
      }
    }
  }
}
