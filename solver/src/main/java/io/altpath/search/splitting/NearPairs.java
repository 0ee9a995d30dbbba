package io.altpath.search.splitting;

import io.altpath.qos.SplitRules;
import io.altpath.route.Pair;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Wants a pair for each of the cheapest dominated points that are within a factor of the front.
 *
 * <p>Pairs on one point can be exponentially many, and only trying them all shows that no other
 * point is left, so it stops after {@link #MAX_EXAMINED} pairs.
 */
final class NearPairs implements PairGoal {
  static final int MAX_EXAMINED = 2_000;

  private static final Comparator<Pair> PREFERENCE =
      Comparator.comparingLong(Pair::leastBandwidthBps)
          .reversed()
          .thenComparingLong(Pair::greatestDelayNs);

  private final Collection<CostHopsBox> front;
  private final int most;
  private final NavigableMap<CostHopsBox, Pair> pairs =
      new TreeMap<>(
          Comparator.comparingLong(CostHopsBox::cost).thenComparingInt(CostHopsBox::hops));
  private List<CostHopsBox> wanted = new ArrayList<>();
  private int examined;

  /** Takes the front's points, cheapest first. */
  NearPairs(Collection<CostHopsBox> front, SplitRules rules) {
    this.front = front;
    this.most = rules.epsilonPairs();
    BigDecimal factor = BigDecimal.valueOf(rules.epsilon()).add(BigDecimal.ONE);
    int hops = Integer.MAX_VALUE;
    for (CostHopsBox point : front) {
      BigDecimal cost = factor.multiply(BigDecimal.valueOf(point.cost()));
      wanted.add(new CostHopsBox(cost.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue(), hops));
      hops = point.hops() - 1;
    }
  }

  Collection<Pair> pairs() {
    return pairs.values();
  }

  @Override
  public List<CostHopsBox> wanted() {
    return examined < MAX_EXAMINED ? wanted : List.of();
  }

  @Override
  public boolean wantsDominated() {
    return true;
  }

  @Override
  public void accept(Pair pair, CostHopsBox point) {
    examined++;
    if (front.stream().anyMatch(point::equals)) {
      return;
    }
    pairs.merge(point, pair, (a, b) -> PREFERENCE.compare(a, b) <= 0 ? a : b);
    if (pairs.size() > most) {
      pairs.pollLastEntry();
      long maxArcCost = pairs.lastKey().cost();
      wanted =
          wanted.stream()
              .map(c -> new CostHopsBox(Math.min(c.cost(), maxArcCost), c.hops()))
              .toList();
    }
  }
}
