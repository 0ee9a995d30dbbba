package io.altpath.search.splitting;

import io.altpath.qos.TrafficClass;
import io.altpath.route.Pair;
import io.altpath.search.core.Budget;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.splitting.FlowBound.Mix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lower bounds on a disjoint pair's total cost, hops and delay, which say whether a wanted pair can
 * still exist. Each is a minimum-cost flow of two units, weighted by cost, by hops, by a mix of the
 * two or by delay. That relaxes the problem, since a flow ignores what binds each path on its own.
 */
final class PairLowerBounds {
  static final int MAX_BOUNDS = 8;

  /** Sums of weights stay below this, which leaves room to add a few of them. */
  private static final double MAX_WEIGHT = 0x1p58;

  private final SearchGraph graph;
  private final CandidateArcs candidateArcs;
  private final Budget budget;
  private final TwoUnitFlow flow;
  private final List<FlowBound> bounds = new ArrayList<>();
  private final long[] scratch = new long[MAX_BOUNDS];
  private int count;
  private int measured;
  private int maxHopCount;
  private long maxDelay;
  private long costUnit;
  private long maxCost;
  private PairGoal goal = new PairFront();
  private Consumer<Pair> finds = pair -> {};

  // For each box in view that is not ruled out: its cost, its hops, then its allowances.
  private List<CostHopsBox> viewedBoxes = List.of();
  private long[] rows = {};
  private int rowsEnd;

  PairLowerBounds(
      SearchGraph graph, CandidateArcs candidateArcs, Budget budget, boolean sharesNodes) {
    this.graph = graph;
    this.candidateArcs = candidateArcs;
    this.budget = budget;
    flow = new TwoUnitFlow(graph, candidateArcs, sharesNodes);
  }

  /**
   * Computes the bounds, narrows the candidate set by them, and says whether a wanted pair may be
   * left.
   *
   * @param lightPairs is given each lightest pair, which is often just what the goal wants
   */
  boolean computeBounds(PairConstraints constraints, PairGoal newGoal, Consumer<Pair> lightPairs) {
    goal = newGoal;
    finds = lightPairs;
    count = 0;
    measured = 0;
    maxHopCount = (int) Math.min(2L * constraints.maxHops(), candidateArcs.size());
    maxDelay = constraints.maxDelayNs();
    chooseCostUnit();
    CostHopsBox shortest = addBound(1, maxCost + 1, 0);
    CostHopsBox cheapest = shortest == null ? null : addBound(maxHopCount + 1L, 1, 0);
    return shortest != null
        && cheapest != null
        && addBoundsBetween(cheapest, shortest)
        && (!canBoundDelay() || addBound(0, 1, maxHopCount + 1L) != null);
  }

  /** Returns the wanted boxes that the bounds do not rule out. */
  List<CostHopsBox> open() {
    List<CostHopsBox> open = new ArrayList<>();
    for (int row = 0; row < rowsEnd; row += count + 2) {
      open.add(new CostHopsBox(rows[row], (int) rows[row + 1]));
    }
    return open;
  }

  int bounds() {
    return count;
  }

  FlowBound bound(int index) {
    return bounds.get(index);
  }

  /** Whether a pair with at least these totals and excesses could be wanted. */
  @SuppressWarnings("ReferenceEquality") // A goal hands out a new list whenever it changes.
  boolean allows(long cost, int hops, long[] excesses) {
    List<CostHopsBox> wanted = goal.wanted();
    if (wanted != viewedBoxes) {
      view(wanted);
    }
    return fits(cost, hops, excesses);
  }

  /** Adds the bounds that touch the convex hull of the flows between two of its points. */
  private boolean addBoundsBetween(CostHopsBox cheap, CostHopsBox shortest) {
    long costGap = shortest.cost() / costUnit - cheap.cost() / costUnit;
    int hopGap = cheap.hops() - shortest.hops();
    if (hopGap <= 1 || costGap <= 0 || count >= MAX_BOUNDS - 1 || !isOpenBetween(cheap, shortest)) {
      return true;
    }
    CostHopsBox middle = addBound(Math.min(hopGap, maxHopCount), Math.min(costGap, maxCost + 1), 0);
    return middle != null
        && (middle.hops() >= cheap.hops()
            || middle.hops() <= shortest.hops()
            || (addBoundsBetween(cheap, middle) && addBoundsBetween(middle, shortest)));
  }

  private boolean isOpenBetween(CostHopsBox cheap, CostHopsBox shortest) {
    return open().stream().anyMatch(c -> c.hops() >= shortest.hops() && c.hops() < cheap.hops());
  }

  /** Returns the lightest pair's point, or null once no wanted pair is left. */
  private @Nullable CostHopsBox addBound(long perCost, long perHop, long perDelay) {
    if (count == bounds.size()) {
      bounds.add(new FlowBound(graph));
    }
    budget.spendSteps(2L * CandidateArcs.STEPS_PER_ARC * candidateArcs.size());
    Mix mix = new Mix(perCost, perHop, perDelay, costUnit, maxCost);
    Pair pair = bounds.get(count).solve(mix, candidateArcs, flow);
    if (pair == null) {
      return null;
    }
    count++;
    finds.accept(pair);
    // One bound alone leaves a whole axis open, so it would narrow nothing.
    if (count > 1) {
      narrow();
    }
    view(goal.wanted());
    return rowsEnd == 0 ? null : PairSearch.point(graph, pair);
  }

  private void narrow() {
    view(goal.kept());
    for (int i = measured; i < count; i++) {
      long allowance = -1;
      for (int row = 0; row < rowsEnd; row += count + 2) {
        allowance = Math.max(allowance, rows[row + 2 + i]);
      }
      bounds.get(i).narrow(candidateArcs, allowance);
    }
    measured = count;
    candidateArcs.retain(this::mayUse);
  }

  private boolean mayUse(int arc) {
    for (int i = 0; i < count; i++) {
      scratch[i] = bounds.get(i).excessThrough(arc);
    }
    return fits(0, 0, scratch);
  }

  private void view(List<CostHopsBox> boxes) {
    viewedBoxes = boxes;
    if (rows.length < boxes.size() * (count + 2)) {
      rows = new long[2 * boxes.size() * (MAX_BOUNDS + 2)];
    }
    rowsEnd = 0;
    for (CostHopsBox box : boxes) {
      rows[rowsEnd] = box.cost();
      rows[rowsEnd + 1] = box.hops();
      boolean possible = box.cost() >= 0;
      for (int i = 0; i < count; i++) {
        rows[rowsEnd + 2 + i] = bounds.get(i).allowance(box, maxHopCount, maxDelay);
        possible &= rows[rowsEnd + 2 + i] >= 0;
      }
      rowsEnd += possible ? count + 2 : 0;
    }
  }

  private boolean fits(long cost, int hops, long[] excesses) {
    for (int row = 0; row < rowsEnd; row += count + 2) {
      if (cost <= rows[row] && hops <= rows[row + 1]) {
        int met = 0;
        while (met < count && excesses[met] <= rows[row + 2 + met]) {
          met++;
        }
        if (met == count) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean canBoundDelay() {
    return maxDelay != TrafficClass.ANY_DELAY
        && (maxDelay + 1.0) * (maxHopCount + 1) * (candidateArcs.size() + 2) < MAX_WEIGHT;
  }

  /** Picks 1 if it can. Otherwise a common divisor of the costs, which keeps ties exact. */
  private void chooseCostUnit() {
    long maxArcCost = 0;
    for (int i = 0; i < candidateArcs.size(); i++) {
      maxArcCost = Math.max(maxArcCost, graph.cost(candidateArcs.arc(i)));
    }
    double excessive =
        (maxArcCost + 1.0) * (maxHopCount + 1) * (candidateArcs.size() + 1) / MAX_WEIGHT;
    costUnit = 1;
    if (excessive > 1) {
      BigInteger divisor = BigInteger.valueOf(maxArcCost);
      for (int i = 0; i < candidateArcs.size() && divisor.doubleValue() >= excessive; i++) {
        divisor = divisor.gcd(BigInteger.valueOf(graph.cost(candidateArcs.arc(i))));
      }
      costUnit = Math.max(divisor.longValue(), (long) Math.ceil(excessive));
    }
    maxCost = maxArcCost / costUnit * maxHopCount;
  }
}
