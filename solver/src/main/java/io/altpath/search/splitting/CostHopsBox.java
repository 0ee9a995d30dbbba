package io.altpath.search.splitting;

/** The (total cost, total hops) points at or below this one. */
record CostHopsBox(long cost, int hops) {
  static final CostHopsBox ALL = new CostHopsBox(Long.MAX_VALUE, Integer.MAX_VALUE);

  boolean holds(long otherCost, int otherHops) {
    return otherCost <= cost && otherHops <= hops;
  }
}
