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

  private final NavigableMap<Corner, Pair> pairs =
      new TreeMap<>(Comparator.comparingLong(Corner::cost));
  private List<Corner> gaps = List.of(Corner.ALL);
  private int focus = UNFOCUSED;

  /** The pairs by their points, cheapest first. */
  NavigableMap<Corner, Pair> pairs() {
    return pairs;
  }

  @Override
  public List<Corner> wanted() {
    return gaps;
  }

  /** Pairs that tie on a point are not wanted yet, but one of them may be preferred later. */
  @Override
  public List<Corner> kept() {
    List<Corner> kept = new ArrayList<>(gaps);
    if (focus == UNFOCUSED) {
      kept.addAll(pairs.keySet());
    }
    return kept;
  }

  /** From now on, wants only the cheapest pair of at most this many hops. */
  void focusOn(int hops) {
    focus = hops;
    Corner cheapest = cheapestWithin(hops);
    gaps = List.of(new Corner(cheapest == null ? Long.MAX_VALUE : cheapest.cost() - 1, hops));
  }

  @Nullable Corner cheapestWithin(int hops) {
    return pairs.keySet().stream().filter(point -> point.hops() <= hops).findFirst().orElse(null);
  }

  @Override
  public void accept(Pair pair, Corner point) {
    pairs.keySet().removeIf(other -> other.holds(point.cost(), point.hops()));
    pairs.put(point, pair);
    if (focus != UNFOCUSED) {
      focusOn(focus);
      return;
    }
    gaps = new ArrayList<>();
    int hops = Integer.MAX_VALUE;
    for (Corner step : pairs.keySet()) {
      gaps.add(new Corner(step.cost() - 1, hops));
      hops = step.hops() - 1;
    }
    gaps.add(new Corner(Long.MAX_VALUE, hops));
  }
}
