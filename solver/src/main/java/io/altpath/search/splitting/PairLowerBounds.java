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
 * Says whether a wanted pair can still exist, from bounds that ignore only what binds each path on
 * its own: the lightest flows by cost, by hops, by mixes of the two, and by delay.
 */
final class PairLowerBounds {
  static final int MAX_BOUNDS = 8;

  /** Sums of weights stay below this, which leaves room to add a few of them. */
  private static final double MAX_WEIGHT = 0x1p58;

  private final SearchGraph graph;
  private final Corridor corridor;
  private final Budget budget;
  private final TwoUnitFlow flow;
  private final List<FlowBound> bounds = new ArrayList<>();
  private final long[] scratch = new long[MAX_BOUNDS];
  private int count;
  private int measured;
  private int mostHops;
  private long maxDelay;
  private long costUnit;
  private long mostCost;
  private PairGoal goal = new PairFront();
  private Consumer<Pair> finds = pair -> {};

  // For each corner in view that is not ruled out: its cost, its hops, then its allowances.
  private List<Corner> inView = List.of();
  private long[] rows = {};
  private int rowsEnd;

  PairLowerBounds(SearchGraph graph, Corridor corridor, Budget budget, boolean sharesNodes) {
    this.graph = graph;
    this.corridor = corridor;
    this.budget = budget;
    flow = new TwoUnitFlow(graph, corridor, sharesNodes);
  }

  /**
   * Computes the bounds, narrows the corridor by them, and says whether a wanted pair may be left.
   *
   * @param lightPairs is given each lightest pair, which is often just what the goal wants
   */
  boolean survey(Needs needs, PairGoal newGoal, Consumer<Pair> lightPairs) {
    goal = newGoal;
    finds = lightPairs;
    count = 0;
    measured = 0;
    mostHops = (int) Math.min(2L * needs.maxHops(), corridor.size());
    maxDelay = needs.maxDelayNs();
    chooseCostUnit();
    Corner shortest = addBound(1, mostCost + 1, 0);
    Corner cheapest = shortest == null ? null : addBound(mostHops + 1L, 1, 0);
    return shortest != null
        && cheapest != null
        && addBoundsBetween(cheapest, shortest)
        && (!canBoundDelay() || addBound(0, 1, mostHops + 1L) != null);
  }

  /** Returns the wanted corners that the bounds do not rule out. */
  List<Corner> open() {
    List<Corner> open = new ArrayList<>();
    for (int row = 0; row < rowsEnd; row += count + 2) {
      open.add(new Corner(rows[row], (int) rows[row + 1]));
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
    List<Corner> wanted = goal.wanted();
    if (wanted != inView) {
      view(wanted);
    }
    return fits(cost, hops, excesses);
  }

  /** Adds the bounds that touch the convex hull of the flows between two of its points. */
  private boolean addBoundsBetween(Corner cheap, Corner brief) {
    long costGap = brief.cost() / costUnit - cheap.cost() / costUnit;
    int hopGap = cheap.hops() - brief.hops();
    if (hopGap <= 1 || costGap <= 0 || count >= MAX_BOUNDS - 1 || !isOpenBetween(cheap, brief)) {
      return true;
    }
    Corner middle = addBound(Math.min(hopGap, mostHops), Math.min(costGap, mostCost + 1), 0);
    return middle != null
        && (middle.hops() >= cheap.hops()
            || middle.hops() <= brief.hops()
            || (addBoundsBetween(cheap, middle) && addBoundsBetween(middle, brief)));
  }

  private boolean isOpenBetween(Corner cheap, Corner brief) {
    return open().stream().anyMatch(c -> c.hops() >= brief.hops() && c.hops() < cheap.hops());
  }

  /** Returns the lightest pair's point, or null once no wanted pair is left. */
  private @Nullable Corner addBound(long perCost, long perHop, long perDelay) {
    if (count == bounds.size()) {
      bounds.add(new FlowBound(graph));
    }
    budget.spendSteps(2L * Corridor.STEPS_PER_ARC * corridor.size());
    Mix mix = new Mix(perCost, perHop, perDelay, costUnit, mostCost);
    Pair pair = bounds.get(count).solve(mix, corridor, flow);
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
      bounds.get(i).narrow(corridor, allowance);
    }
    measured = count;
    corridor.retain(this::mayUse);
  }

  private boolean mayUse(int arc) {
    for (int i = 0; i < count; i++) {
      scratch[i] = bounds.get(i).excessThrough(arc);
    }
    return fits(0, 0, scratch);
  }

  private void view(List<Corner> corners) {
    inView = corners;
    if (rows.length < corners.size() * (count + 2)) {
      rows = new long[2 * corners.size() * (MAX_BOUNDS + 2)];
    }
    rowsEnd = 0;
    for (Corner corner : corners) {
      rows[rowsEnd] = corner.cost();
      rows[rowsEnd + 1] = corner.hops();
      boolean possible = corner.cost() >= 0;
      for (int i = 0; i < count; i++) {
        rows[rowsEnd + 2 + i] = bounds.get(i).allowance(corner, mostHops, maxDelay);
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
        && (maxDelay + 1.0) * (mostHops + 1) * (corridor.size() + 2) < MAX_WEIGHT;
  }

  /** Picks 1 if it can. Otherwise a common divisor of the costs, which keeps ties exact. */
  private void chooseCostUnit() {
    long dearest = 0;
    for (int i = 0; i < corridor.size(); i++) {
      dearest = Math.max(dearest, graph.cost(corridor.arc(i)));
    }
    double excessive = (dearest + 1.0) * (mostHops + 1) * (corridor.size() + 1) / MAX_WEIGHT;
    costUnit = 1;
    if (excessive > 1) {
      BigInteger divisor = BigInteger.valueOf(dearest);
      for (int i = 0; i < corridor.size() && divisor.doubleValue() >= excessive; i++) {
        divisor = divisor.gcd(BigInteger.valueOf(graph.cost(corridor.arc(i))));
      }
      costUnit = Math.max(divisor.longValue(), (long) Math.ceil(excessive));
    }
    mostCost = dearest / costUnit * mostHops;
  }
}
