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

  // Of the last join.
  private long cost;
  private int hops;
  private long delay;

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
        steps += tryEntry(branch, guide, entry, maxHops);
      }
    }
    budget.spendSteps(steps);
    return branch.label != NONE;
  }

  /** Adds points to a set, so that each path of a branch is at least one of them in all figures. */
  void bound(Branch branch, Guide guide, int nextNode, int maxHops, BoundSets into) {
    Frontier frontier = guide.frontier();
    for (int entry = guide.start(branch.node), end = guide.end(branch.node); entry < end; entry++) {
      budget.spendSteps(1);
      if (guide.tail(entry) == nextNode || branches.isTaken(branch, guide.arc(entry))) {
        continue;
      } else if (!joinLeastFrom(branch, guide, entry, maxHops) || into.covers(cost, hops, delay)) {
        return;
      }
      for (int label = frontier.first(guide.tail(entry));
          label != NONE;
          label = frontier.next(label)) {
        if (join(branch, guide, entry, label, maxHops)) {
          into.add(cost, hops, delay);
        }
      }
    }
  }

  /** Whether an entry or a later one could give a better prefix. At a hub, few can. */
  private boolean mayImproveFrom(Branch branch, Guide guide, int entry, int maxHops) {
    return joinLeastFrom(branch, guide, entry, maxHops)
        && (branch.label == NONE
            || (!isDominated(branch) && pathOrder.score(cost, hops, delay) <= branch.score));
  }

  /** Tries each label at an entry's tail, and returns how many there were. */
  private int tryEntry(Branch branch, Guide guide, int entry, int maxHops) {
    Frontier frontier = guide.frontier();
    int count = 0;
    for (int label = frontier.first(guide.tail(entry));
        label != NONE;
        label = frontier.next(label), count++) {
      if (join(branch, guide, entry, label, maxHops) && !isDominated(branch)) {
        long score = pathOrder.score(cost, hops, delay);
        if (score < branch.score || (score == branch.score && winsTie(branch))) {
          branch.setFigures(score, cost, hops, delay);
          branch.label = label;
          branch.arc = guide.arc(entry);
        }
      }
    }
    return count;
  }

  /**
   * Sets the figures of a label, an entry and a suffix together, and says whether they are within
   * the bounds. A label that undercuts the entry's own bounds has a loop, and is raised to them.
   */
  private boolean join(Branch branch, Guide guide, int entry, int label, int maxHops) {
    cost = guide.cost(entry);
    hops = guide.hops(entry);
    delay = guide.delay(entry);
    // A tree's label is the shortest only among the cheapest, so its hops bound nothing costlier.
    if (!guide.frontier().isTree()) {
      Labels labels = guide.frontier().labels();
      cost = Math.max(cost, labels.cost(label) + graph.cost(guide.arc(entry)));
      hops = Math.max(hops, labels.hops(label) + 1);
      delay = Math.max(delay, labels.delay(label) + graph.delay(guide.arc(entry)));
    }
    return addSuffix(branch, maxHops);
  }

  /** The same, with the least of each figure over an entry and the later ones. */
  private boolean joinLeastFrom(Branch branch, Guide guide, int entry, int maxHops) {
    cost = guide.cost(entry);
    hops = guide.leastHopsFrom(entry);
    delay = guide.leastDelayFrom(entry);
    return addSuffix(branch, maxHops);
  }

  private boolean addSuffix(Branch branch, int maxHops) {
    cost = Costs.sum(cost, branch.suffixCost);
    hops += branch.suffixHops();
    delay = Costs.sum(delay, branch.suffixDelay);
    return hops <= maxHops && delay <= maxDelay;
  }

  private boolean winsTie(Branch best) {
    return pathOrder.tieBreak(cost - best.cost, hops - best.hops, delay - best.delay) < 0;
  }

  private boolean isDominated(Branch best) {
    return cost >= best.cost && hops >= best.hops && delay >= best.delay;
  }
}
