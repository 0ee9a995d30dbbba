package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.SearchGraph;

/** Finds the best way that a guide has from the source into a branch's suffix. */
final class BestPrefix {
  private final SearchGraph graph;
  private final PathOrder pathOrder;
  private final Branches branches;
  private final Budget budget;
  private final long maxDelay;

  BestPrefix(
      SearchGraph graph, PathOrder pathOrder, Branches branches, Budget budget, long maxDelayNs) {
    this.graph = graph;
    this.pathOrder = pathOrder;
    this.branches = branches;
    this.budget = budget;
    this.maxDelay = maxDelayNs;
  }

  /**
   * Sets a branch's prefix and figures, and says whether it has a prefix within the bounds.
   *
   * @param nextNode the suffix's second node, from which no prefix may come, or NONE
   */
  boolean find(Branch branch, Guide guide, int nextNode, int maxHops) {
    branch.label = NONE;
    branch.setFigures(Long.MAX_VALUE, Long.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);
    int steps = 1;
    for (int entry = guide.start(branch.node), end = guide.end(branch.node); entry < end; entry++) {
      steps++;
      if (guide.tail(entry) != nextNode && !branches.isTaken(branch, guide.arc(entry))) {
        if (!mayImproveFrom(branch, guide, entry, maxHops)) {
          break;
        }
        steps += tryArc(branch, guide.frontier(), guide.arc(entry), guide.tail(entry), maxHops);
      }
    }
    budget.spendSteps(steps);
    return branch.label != NONE;
  }

  /** Whether an entry or a later one could give a better prefix. At a hub, few can. */
  private boolean mayImproveFrom(Branch branch, Guide guide, int entry, int maxHops) {
    long cost = Costs.sum(branch.suffixCost, guide.leastCostFrom(entry));
    int hops = branch.suffixHops() + guide.leastHopsFrom(entry);
    long delay = Costs.sum(branch.suffixDelay, guide.leastDelayFrom(entry));
    return hops <= maxHops
        && delay <= maxDelay
        && (branch.label == NONE
            || (!isDominated(branch, cost, hops, delay)
                && pathOrder.score(cost, hops, delay) <= branch.score));
  }

  /** Tries each label at an arc's tail, and returns how many there were. */
  private int tryArc(Branch branch, Frontier frontier, int arc, int tail, int maxHops) {
    Labels labels = frontier.labels();
    long costAfter = Costs.sum(branch.suffixCost, graph.cost(arc));
    int hopsAfter = branch.suffixHops() + 1;
    long delayAfter = Costs.sum(branch.suffixDelay, graph.delay(arc));
    int count = 0;
    for (int label = frontier.first(tail); label != NONE; label = frontier.next(label), count++) {
      long cost = Costs.sum(costAfter, labels.cost(label));
      int hops = hopsAfter + labels.hops(label);
      long delay = Costs.sum(delayAfter, labels.delay(label));
      if (hops <= maxHops && delay <= maxDelay && !isDominated(branch, cost, hops, delay)) {
        long score = pathOrder.score(cost, hops, delay);
        if (score < branch.score || (score == branch.score && winsTie(branch, cost, hops, delay))) {
          branch.setFigures(score, cost, hops, delay);
          branch.label = label;
          branch.arc = arc;
        }
      }
    }
    return count;
  }

  private boolean winsTie(Branch best, long cost, int hops, long delay) {
    return pathOrder.tieBreak(cost - best.cost, hops - best.hops, delay - best.delay) < 0;
  }

  private static boolean isDominated(Branch best, long cost, int hops, long delay) {
    return cost >= best.cost && hops >= best.hops && delay >= best.delay;
  }
}
