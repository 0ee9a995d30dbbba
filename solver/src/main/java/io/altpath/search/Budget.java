package io.altpath.search;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Bounds the work of searches that could take exponential time. Work is counted and never timed, so
 * the same input always gives the same answer.
 */
public final class Budget {
  /** Looking at a label is this much cheaper than making one. */
  private static final int STEPS_IN_LABEL = 256;

  /** After this many searches of one request have run out, the rest get a small share each. */
  private static final int FULL_OVERRUNS = 4;

  private static final int SMALL_SHARE = 256;
  private static final int ASIDE_SHARE = 32;
  private static final long STEPS_BETWEEN_POLLS = 1 << 20;

  private final long fullSteps;
  private final BooleanSupplier cancelled;
  private long stepsLeft;
  private long nextPoll;
  private int overruns;
  private boolean aside;

  public Budget(int labels, BooleanSupplier cancelled) {
    this.fullSteps = (long) labels * STEPS_IN_LABEL;
    this.cancelled = cancelled;
  }

  /** Begins a request, which may hold many searches. */
  public void openRequest() {
    overruns = 0;
    stepsLeft = 0;
  }

  /** Begins a search. */
  public void openSearch() {
    overruns += isSpent() && !aside ? 1 : 0;
    aside = false;
    stepsLeft = overruns < FULL_OVERRUNS ? fullSteps : fullSteps / SMALL_SHARE;
    poll();
  }

  /** Begins a search that only improves a message, and may run out at no cost to the others. */
  public void openAside() {
    openSearch();
    aside = true;
    stepsLeft /= ASIDE_SHARE;
    poll();
  }

  public void spendLabels(int labels) {
    spendSteps((long) labels * STEPS_IN_LABEL);
  }

  public void spendSteps(long steps) {
    stepsLeft -= steps;
    if (stepsLeft < nextPoll) {
      poll();
    }
  }

  public boolean isSpent() {
    return stepsLeft < 0;
  }

  private void poll() {
    nextPoll = stepsLeft - STEPS_BETWEEN_POLLS;
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the search was cancelled");
    }
  }
}
