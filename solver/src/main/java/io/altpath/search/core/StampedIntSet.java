package io.altpath.search.core;

import java.util.Arrays;

/** A set of small integers that empties in constant time, and takes no room until it is used. */
public final class StampedIntSet {
  private final int bound;
  private int[] stamps = {};
  private int stamp = 1;

  /** Spares a cache miss on each look at a set that is seldom used. */
  private boolean untouched = true;

  public StampedIntSet(int bound) {
    this.bound = bound;
  }

  public void clear() {
    untouched = true;
    if (++stamp == Integer.MAX_VALUE) {
      Arrays.fill(stamps, 0);
      stamp = 1;
    }
  }

  public void add(int item) {
    if (untouched) {
      untouched = false;
      stamps = stamps.length == 0 ? new int[bound] : stamps;
    }
    stamps[item] = stamp;
  }

  public void remove(int item) {
    if (!untouched) {
      stamps[item] = 0;
    }
  }

  public boolean has(int item) {
    return !untouched && stamps[item] == stamp;
  }
}
