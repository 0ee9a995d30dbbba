package io.altpath.search.segments;

/** The orders that need no thresholds. */
enum PlainOrder implements FigureOrder {
  /** By cost, then hops. */
  CHEAPEST,
  /** All paths tie, which makes a search depth-first. */
  ANY;

  @Override
  public long score(long costUnits, int hopCount, long delayNs) {
    return this == CHEAPEST ? costUnits : 0;
  }

  @Override
  public long tieBreak(long costGap, int hopGap, long delayGap) {
    return this == CHEAPEST ? hopGap : 0;
  }
}
