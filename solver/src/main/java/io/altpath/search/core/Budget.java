package io.altpath.search.core;

import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Bounds the work of searches that could take exponential time. Work is counted and never timed, so
 * the same input always gives the same answer.
 */
public final class Budget {
  /**
   * Labels bound memory. Time is bounded by this many steps for each: looks at an arc or a label.
   */
  private static final int STEPS_PER_LABEL = 256;

  private static final int STEPS_TO_MAKE_LABEL = 16;

  /** After this many searches of one request have run out, the rest get a small share each. */
  private static final int FULL_OVERRUNS = 4;

  private static final int USUAL_SIZE = 100_000;
  private static final int SMALL_SHARE = 256;
  private static final int OPTIONAL_SHARE = 32;
  private static final long STEPS_BETWEEN_POLLS = 1 << 20;

  private final long labels;
  private final long fullSteps;
  private final BooleanSupplier cancelled;
  private long stepsLeft;
  private long nextPoll;
  private int overruns;
  private boolean optional;

  /** Makes a class's budget, which grows with a network that is very large. */
  public Budget(TrafficClass trafficClass, Network network, BooleanSupplier cancelled) {
    long size = Math.max(USUAL_SIZE, network.nodes().size() + network.links().size());
    this.labels = trafficClass.labelBudget() * size / USUAL_SIZE;
    this.fullSteps = labels * STEPS_PER_LABEL;
    this.cancelled = cancelled;
  }

  /** Begins a request, which may hold many searches. */
  public void openRequest() {
    overruns = 0;
    stepsLeft = 0;
  }

  /** Begins a search. */
  public void openSearch() {
    overruns += isSpent() && !optional ? 1 : 0;
    optional = false;
    stepsLeft = overruns < FULL_OVERRUNS ? fullSteps : fullSteps / SMALL_SHARE;
    poll();
  }

  /** Begins some searches that pool their steps. */
  public void openSearches(int count) {
    openSearch();
    stepsLeft *= count;
    poll();
  }

  /** Begins a search that only improves a message, and may run out at no cost to the others. */
  public void openOptional() {
    openSearch();
    optional = true;
    stepsLeft /= OPTIONAL_SHARE;
    poll();
  }

  /** Pays for one more label in a pool that holds this many. */
  public void spendLabel(int held) {
    spendSteps(held < labels ? STEPS_TO_MAKE_LABEL : Math.max(0, stepsLeft + 1));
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
