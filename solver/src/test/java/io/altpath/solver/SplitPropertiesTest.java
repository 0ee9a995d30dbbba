package io.altpath.solver;

import static io.altpath.solver.RoutePropertiesTest.assertAmong;
import static io.altpath.solver.RoutePropertiesTest.forEachSeed;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.qos.SplitRules;
import io.altpath.qos.SplitRules.Disjoint;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Split;
import io.altpath.route.Split.Candidate;
import io.altpath.solver.BruteForce.Point;
import io.altpath.solver.ReferenceOrder.Rank;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Splits against the enumeration of all pairs. */
class SplitPropertiesTest {
  private final Solver solver = new Solver();
  private Network network;
  private TrafficClass rules;
  private SplitRules splitRules;
  private BruteForce all;
  private Map<Integer, List<Pair>> pairs;

  @Test
  void candidatesAndSelectionAgreeWithEnumeration() {
    forEachSeed(
        800,
        seed -> {
          draw(seed, TrafficClass.builder().build().labelBudget());
          List<List<Point>> fronts =
              pairs.keySet().stream().map(this::front).filter(f -> !f.isEmpty()).toList();
          for (Split split : solver.splits(network, rules, splitRules, 0)) {
            assertFalse(split.truncated());
            assertEquals(split.candidates().isEmpty(), split.noPath() != null);
            checkFeasible(split);
            checkFront(split);
            checkNearPairs(split);
            checkSelection(split, new ReferenceOrder(rules, fronts));
          }
        });
  }

  @Test
  void aSmallBudgetNeverDeniesAPairThatExists() {
    int[] truncated = {0};
    forEachSeed(
        300,
        seed -> {
          draw(seed, 1 + seed % 6);
          for (Split split : solver.splits(network, rules, splitRules, 0)) {
            checkFeasible(split);
            if (!split.truncated()) {
              checkFront(split);
            } else if (split.candidates().isEmpty()) {
              assertEquals(NoPath.Reason.TRUNCATED, split.noPath().reason());
              truncated[0]++;
            }
          }
        });
    assertTrue(truncated[0] > 10, "the budgets were too large to test anything");
  }

  private void draw(int seed, int labelBudget) {
    RandomCases cases = new RandomCases(seed);
    network = cases.network();
    rules =
        cases
            .trafficClass()
            .bandwidthBps(Units.bps(cases.oneOf(0, 30, 70, 110)))
            .hopSlack(cases.oneOf(1, 2, 6, TrafficClass.ANY_HOPS))
            .acceptableOnly(false)
            .labelBudget(labelBudget)
            .build();
    splitRules =
        new SplitRules(
            cases.oneOf(Disjoint.values()), cases.oneOf(0.0, 0.0, 0.25, 1.0), cases.oneOf(2, 16));
    all = new BruteForce(network, rules.toBuilder().bandwidthBps(1).build(), 0);
    pairs = all.reached().boxed().collect(Collectors.toMap(node -> node, this::enumeratePairs));
  }

  private List<Pair> enumeratePairs(int target) {
    List<Path> paths = all.feasible(target);
    List<Pair> found = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      for (int j = 0; j < i; j++) {
        found.add(new Pair(paths.get(i), paths.get(j)));
      }
    }
    return found.stream().filter(this::isAllowed).toList();
  }

  private boolean isAllowed(Pair pair) {
    List<Risk> shared = new ArrayList<>(pair.first().risks());
    shared.retainAll(pair.second().risks());
    shared.removeIf(
        risk ->
            (risk.kind() == Risk.Kind.NODE && splitRules.disjoint() == Disjoint.LINK)
                || (risk.kind() == Risk.Kind.SRLG && splitRules.disjoint() != Disjoint.SRLG));
    return shared.isEmpty()
        && pair.first().bandwidthBps() + pair.second().bandwidthBps() >= rules.bandwidthBps();
  }

  private void checkFeasible(Split split) {
    for (Candidate candidate : split.candidates()) {
      Pair pair = candidate.pair();
      assertAmong(List.of(pair.first(), pair.second()), all.feasible(split.destination()));
      assertTrue(isAllowed(pair));
    }
  }

  private void checkFront(Split split) {
    assertEquals(front(split.destination()), points(split, false));
    for (Candidate candidate : split.candidates()) {
      Pair chosen = candidate.pair();
      for (Pair other : pairsTo(split.destination())) {
        if (!candidate.dominated() && point(other).equals(point(chosen))) {
          assertTrue(other.leastBandwidthBps() <= chosen.leastBandwidthBps());
          assertTrue(
              other.leastBandwidthBps() < chosen.leastBandwidthBps()
                  || other.greatestDelayNs() == ArcState.UNKNOWN_DELAY
                  || other.greatestDelayNs() >= chosen.greatestDelayNs());
        }
      }
    }
  }

  private void checkNearPairs(Split split) {
    List<Point> front = front(split.destination());
    double factor = 1 + splitRules.epsilon();
    List<Point> expected =
        pairsTo(split.destination()).stream()
            .map(this::point)
            .distinct()
            .filter(p -> splitRules.epsilon() > 0 && !front.contains(p))
            .filter(
                p ->
                    front.stream()
                        .allMatch(q -> q.hops() > p.hops() || p.cost() <= factor * q.cost()))
            .sorted(Comparator.comparingLong(Point::cost).thenComparing(Point::hops))
            .limit(splitRules.epsilonPairs())
            .toList();
    assertEquals(expected, points(split, true));
  }

  private void checkSelection(Split split, ReferenceOrder pathOrder) {
    List<Pair> candidates = split.candidates().stream().map(Candidate::pair).toList();
    if (candidates.isEmpty() || candidates.stream().anyMatch(p -> p.greatestDelayNs() < 0)) {
      return;
    }
    Comparator<Pair> faster = Comparator.comparingLong(Pair::greatestDelayNs);
    Comparator<Pair> wider = Comparator.comparingLong(pair -> -pair.leastBandwidthBps());
    Pair fastest = candidates.stream().min(faster.thenComparing(wider)).orElseThrow();
    Pair widest = candidates.stream().min(wider.thenComparing(faster)).orElseThrow();
    List<long[]> rivals = candidates.stream().map(pair -> values(pair, pathOrder)).toList();
    Rank best =
        candidates.stream()
            .filter(pair -> wider.compare(pair, fastest) <= 0 && faster.compare(pair, widest) <= 0)
            .map(pair -> pathOrder.rank(values(pair, pathOrder), rivals))
            .min(ReferenceOrder.ORDER)
            .orElseThrow();
    assertArrayEquals(best.values(), rivals.get(0));
    assertEquals(best.region(), split.candidates().get(0).region());
  }

  private long[] values(Pair pair, ReferenceOrder pathOrder) {
    return pathOrder.values(pair.costUnits(rules.cost()), pair.hops(), pair.greatestDelayNs());
  }

  private List<Point> points(Split split, boolean dominated) {
    return split.candidates().stream()
        .filter(candidate -> candidate.dominated() == dominated)
        .map(candidate -> point(candidate.pair()))
        .sorted(Comparator.comparingLong(Point::cost).thenComparing(Point::hops))
        .toList();
  }

  private List<Point> front(int target) {
    return BruteForce.front(pairsTo(target).stream().map(this::point));
  }

  private List<Pair> pairsTo(int target) {
    return pairs.getOrDefault(target, List.of());
  }

  private Point point(Pair pair) {
    return new Point(pair.costUnits(rules.cost()), pair.hops());
  }
}
