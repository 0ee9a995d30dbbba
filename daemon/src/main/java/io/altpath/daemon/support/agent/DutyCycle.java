package io.altpath.daemon.support.agent;

import java.time.Duration;

/**
 * Limits the share of time that a thread spends on one job, by a rest in proportion to its work.
 */
public final class DutyCycle {
  private final int restPerWork;
  private final long maxRestNs;
  private long restEndNs;

  /**
   * Starts rested.
   *
   * @param restPerWork how many times as long as the work the rest is
   */
  public DutyCycle(int restPerWork, Duration maxRest, long nowNs) {
    this.restPerWork = restPerWork;
    this.maxRestNs = maxRest.toNanos();
    this.restEndNs = nowNs;
  }

  /** Starts the rest after work that has just ended. */
  public void worked(long workNs, long nowNs) {
    restEndNs = nowNs + Math.min(restPerWork * workNs, maxRestNs);
  }

  /** Returns what is left of the rest, or 0. */
  public long restNs(long nowNs) {
    return Math.max(0, restEndNs - nowNs);
  }
}
