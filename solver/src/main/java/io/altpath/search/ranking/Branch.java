package io.altpath.search.ranking;

/**
 * A part of Lawler's partition: the paths that end in one suffix, less those that enter it by an
 * arc that is taken. Instances are pooled, and known by their numbers in {@link Branches}.
 */
final class Branch {
  /** What the lower bound comes from. */
  enum Bound {
    /** The least of each figure on its own. */
    ESTIMATE,
    /** The best prefix of the guide, which may cross the suffix. */
    PREFIX,
    /** The best prefix that does not cross the suffix. */
    EXACT,
    /** The branch is one path: the pool's path with the number {@link #label}, and one more arc. */
    EXTENSION,
    /** A bound on what a neighbour's list left out. Those paths are unknown. */
    UNLISTED
  }

  // The suffix: its first node, the range of its arcs, and its totals.
  int node;
  int start;
  int end;
  long suffixCost;
  long suffixDelay;

  // An arc that is taken, and the branch of the same suffix that names the others. Either is NONE.
  int takenArc;
  int alsoTaken;

  /** How many branches are linked by {@link #alsoTaken}. */
  int siblings;

  /** The number of a guide that leaves out only nodes of the suffix. */
  int guide;

  // No path of the branch ranks before one with these figures.
  Bound bound = Bound.ESTIMATE;
  long score;
  long cost;
  int hops;
  long delay;

  // The best prefix: a label of the guide, and the arc from there to the suffix.
  int label;
  int arc;

  int suffixHops() {
    return end - start;
  }

  void setSuffix(int firstNode, int firstArc, int endArc, long totalCost, long totalDelay) {
    node = firstNode;
    start = firstArc;
    end = endArc;
    suffixCost = totalCost;
    suffixDelay = totalDelay;
  }

  void setFigures(long newScore, long newCost, int newHops, long newDelay) {
    score = newScore;
    cost = newCost;
    hops = newHops;
    delay = newDelay;
  }
}
