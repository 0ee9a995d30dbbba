package io.altpath.search.core;

import java.util.Arrays;

/** A set of small integers that empties in constant time. */
public final class StampedIntSet {
  private final int[] stamps;
  private int stamp = 1;

  /** Spares a cache miss on each look at a set that is seldom used. */
  private boolean untouched = true;

  public StampedIntSet(int bound) {
    stamps = new int[bound];
  }

  public void clear() {
    untouched = true;
    if (++stamp == Integer.MAX_VALUE) {
      Arrays.fill(stamps, 0);
      stamp = 1;
    }
  }

  public void add(int item) {
    untouched = false;
    stamps[item] = stamp;
  }

  public void remove(int item) {
    stamps[item] = 0;
  }

  public boolean has(int item) {
    return !untouched && stamps[item] == stamp;
  }
}
