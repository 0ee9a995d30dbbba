package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;

/** The best way found so far from the source to a suffix, with the figures of the whole path. */
final class BestPrefix {
  private final PathOrder pathOrder;
  private final long maxDelay;
  private int maxHops;
  private int looks;

  int label;
  long score;
  long cost;
  int hops;
  long delay;

  BestPrefix(PathOrder pathOrder, long maxDelayNs) {
    this.pathOrder = pathOrder;
    this.maxDelay = maxDelayNs;
  }

  /** Forgets the way found. */
  void clear(int hopLimit) {
    maxHops = hopLimit;
    looks = 0;
    label = NONE;
    score = Long.MAX_VALUE;
    cost = Long.MAX_VALUE;
  }

  /** How many labels were looked at since it was cleared. */
  int looks() {
    return looks;
  }

  /** A quick test that rules out most nodes: could any way to this one be better? */
  boolean mayImprove(Frontier from, int node, long suffixCost, int suffixHops, long suffixDelay) {
    return (from.leastCost(node) < cost - suffixCost
            || from.fewestHops(node) < hops - suffixHops
            || from.leastDelay(node) < delay - suffixDelay)
        && from.leastDelay(node) <= maxDelay - suffixDelay;
  }

  /** Tries each way to a node before a suffix of these figures, and says if one was better. */
  boolean improve(Frontier from, int node, long suffixCost, int suffixHops, long suffixDelay) {
    Labels labels = from.labels();
    boolean improved = false;
    for (int at = from.first(node); at != NONE; at = from.next(at), looks++) {
      int newHops = suffixHops + labels.hops(at);
      long newDelay = Costs.sum(suffixDelay, labels.delay(at));
      if (newHops <= maxHops && newDelay <= maxDelay) {
        improved |= offer(at, Costs.sum(suffixCost, labels.cost(at)), newHops, newDelay);
      }
    }
    return improved;
  }

  private boolean offer(int at, long newCost, int newHops, long newDelay) {
    if (newCost >= cost && newHops >= hops && newDelay >= delay) {
      return false;
    }
    long newScore = pathOrder.score(newCost, newHops, newDelay);
    if (newScore > score
        || (newScore == score
            && pathOrder.tieBreak(newCost - cost, newHops - hops, newDelay - delay) >= 0)) {
      return false;
    }
    label = at;
    score = newScore;
    cost = newCost;
    hops = newHops;
    delay = newDelay;
    return true;
  }
}
