package io.altpath.search.segments;

import org.jspecify.annotations.Nullable;

/** A walk to the target, which stands for all the paths that end in it. Instances are reused. */
final class Suffix {
  int number;
  int node;

  /** Its first arc, and the suffix after that. The empty suffix has none. */
  int arc;

  @Nullable Suffix rest;
  long cost;
  int hops;
  long delay;

  /** Null until it first comes first, since counting them may take a search of the IGP. */
  @Nullable SuffixSegments segments;

  /** The suffix that was counted at the same node before it. */
  @Nullable Suffix sibling;

  // No path that ends in it and fits comes before one with these figures.
  long score;
  long leastCost;
  int leastHops;
  long leastDelay;

  void setBound(long newScore, long newCost, int newHops, long newDelay) {
    score = newScore;
    leastCost = newCost;
    leastHops = newHops;
    leastDelay = newDelay;
  }
}
