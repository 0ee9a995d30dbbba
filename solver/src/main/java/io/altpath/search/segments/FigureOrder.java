package io.altpath.search.segments;

/** An order of paths by their figures. Lowering a figure must never move a path back. */
public interface FigureOrder {
  /** Lower is better. */
  long score(long costUnits, int hopCount, long delayNs);

  /** Settles equal scores: given one path's figures less another's, is negative if it wins. */
  long tieBreak(long costGap, int hopGap, long delayGap);
}
