package io.altpath.search.splitting;

import io.altpath.route.Pair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Wants one pair for each non-dominated (total cost, total hops) point. */
final class PairFront implements PairGoal {
  private static final int UNFOCUSED = 0;

  private final NavigableMap<CostHopsBox, Pair> pairs =
      new TreeMap<>(Comparator.comparingLong(CostHopsBox::cost));
  private List<CostHopsBox> gaps = List.of(CostHopsBox.ALL);
  private int focus = UNFOCUSED;

  /** The pairs by their points, cheapest first. */
  NavigableMap<CostHopsBox, Pair> pairs() {
    return pairs;
  }

  @Override
  public List<CostHopsBox> wanted() {
    return gaps;
  }

  /** Pairs that tie on a point are not wanted yet, but one of them may be preferred later. */
  @Override
  public List<CostHopsBox> kept() {
    List<CostHopsBox> kept = new ArrayList<>(gaps);
    if (focus == UNFOCUSED) {
      kept.addAll(pairs.keySet());
    }
    return kept;
  }

  /** From now on, wants only the cheapest pair of at most this many hops. */
  void focusOn(int hops) {
    focus = hops;
    CostHopsBox cheapest = cheapestWithin(hops);
    gaps = List.of(new CostHopsBox(cheapest == null ? Long.MAX_VALUE : cheapest.cost() - 1, hops));
  }

  @Nullable CostHopsBox cheapestWithin(int hops) {
    return pairs.keySet().stream().filter(point -> point.hops() <= hops).findFirst().orElse(null);
  }

  @Override
  public void accept(Pair pair, CostHopsBox point) {
    pairs.keySet().removeIf(other -> other.holds(point.cost(), point.hops()));
    pairs.put(point, pair);
    if (focus != UNFOCUSED) {
      focusOn(focus);
      return;
    }
    gaps = new ArrayList<>();
    int hops = Integer.MAX_VALUE;
    for (CostHopsBox step : pairs.keySet()) {
      gaps.add(new CostHopsBox(step.cost() - 1, hops));
      hops = step.hops() - 1;
    }
    gaps.add(new CostHopsBox(Long.MAX_VALUE, hops));
  }
}
