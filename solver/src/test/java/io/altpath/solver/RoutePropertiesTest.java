package io.altpath.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Region;
import io.altpath.route.Route;
import io.altpath.search.table.SourceRoutes;
import io.altpath.search.table.TableSolver;
import io.altpath.solver.BruteForce.Point;
import io.altpath.solver.ReferenceOrder.Rank;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Ranking, protection and fronts against enumeration. {@code -Dcases=N} tries more. */
class RoutePropertiesTest {
  private final Solver solver = new Solver();
  private Network network;
  private TrafficClass rules;
  private BruteForce all;
  private ReferenceOrder pathOrder;
  private ReferenceSegments segments;

  static void forEachSeed(int usualCases, IntConsumer check) {
    for (int seed = 0; seed < Integer.getInteger("cases", usualCases); seed++) {
      try {
        check.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + e, e);
      }
    }
  }

  @Test
  void tablesAndSinglePairsAreRankedAndProtected() {
    forEachSeed(
        1000,
        seed -> {
          draw(seed, TrafficClass.builder().build().labelBudget());
          List<Route> routes = solver.routes(network, rules, 0);
          assertEquals(network.nodes().size() - 1, routes.size());
          for (Route route : routes) {
            check(route);
            check(solver.route(network, rules, 0, route.destination()));
          }
        });
  }

  /** Only far from the source does a ranking start from a neighbour's list. */
  @Test
  void longRoutesAreRankedProtectedAndRepaired() {
    forEachSeed(
        80,
        seed -> {
          RandomCases cases = new RandomCases(seed);
          network = cases.longNetwork();
          rules = cases.longClass();
          enumerate();
          TableSolver tables = new TableSolver(rules, () -> false);
          SourceRoutes table = tables.compute(network, 0, Hysteresis.NONE);
          table.routes().forEach(this::check);
          for (int step = 0; step < 2 && all.reached().findAny().isPresent(); step++) {
            network = cases.change(network);
            int source = network.nodeIndex("n0");
            all = new BruteForce(network, rules, source);
            table = tables.repair(table, network, source, Hysteresis.NONE);
            table.routes().forEach(this::check);
          }
        });
  }

  @Test
  void aTableListsEveryOtherNodeInOrder() {
    forEachSeed(
        500,
        seed -> {
          draw(seed, seed % 2 == 0 ? 1 + seed % 7 : TrafficClass.builder().build().labelBudget());
          int nodes = network.nodes().size();
          int source = seed % nodes;
          assertEquals(
              IntStream.range(0, nodes).filter(node -> node != source).boxed().toList(),
              solver.routes(network, rules, source).stream().map(Route::destination).toList());
        });
  }

  @Test
  void frontsHoldEveryNonDominatedPoint() {
    forEachSeed(
        400,
        seed -> {
          draw(seed, TrafficClass.builder().build().labelBudget());
          for (Route route : solver.paretoFronts(network, rules, 0)) {
            assertAmong(route.paths(), all.feasible(route.destination()));
            assertEquals(
                front(route.destination()), route.paths().stream().map(all::point).toList());
          }
        });
  }

  @Test
  void aSmallBudgetGivesTheExactAnswerOrAFeasibleOneThatSaysSo() {
    int[] truncated = {0};
    forEachSeed(
        700,
        seed -> {
          draw(seed, 1 + seed % 12);
          for (Route route : solver.routes(network, rules, 0)) {
            if (!route.truncated()) {
              check(route);
              continue;
            }
            truncated[0]++;
            assertAmong(route.paths(), all.feasible(route.destination()));
            assertTrue(rules.acceptableOnly() || !route.paths().isEmpty());
            checkSurvival(route);
          }
        });
    assertTrue(truncated[0] > 100, "the budgets were too large to test anything");
  }

  @Test
  void aRepairedTableIsExactUnderTheThresholdsOfTheLastWholeOne() {
    forEachSeed(
        150,
        seed -> {
          draw(seed, TrafficClass.builder().build().labelBudget());
          RandomCases cases = new RandomCases(~seed);
          TableSolver tables = new TableSolver(rules, () -> false);
          SourceRoutes table = tables.compute(network, 0, Hysteresis.NONE);
          for (int step = 0; step < 20 && all.reached().findAny().isPresent(); step++) {
            network = cases.change(network);
            int source = network.nodeIndex("n0");
            all = new BruteForce(network, rules, source);
            table = tables.repair(table, network, source, Hysteresis.NONE);
            table.routes().forEach(this::check);
          }
        });
  }

  @Test
  void underALimitOnSegmentsPathsAreTheFirstThatFit() {
    forEachSeed(
        400,
        seed -> {
          Random random = new Random(~seed);
          draw(seed, TrafficClass.builder().build().labelBudget());
          rules = rules.toBuilder().maxSegments(1 + random.nextInt(4)).build();
          setView(random);
          for (Route route : solver.routes(network, rules, 0)) {
            check(route);
            check(solver.route(network, rules, 0, route.destination()));
          }
          RandomCases cases = new RandomCases(~seed);
          TableSolver tables = new TableSolver(rules, () -> false);
          SourceRoutes table = tables.compute(network, 0, Hysteresis.NONE);
          for (int step = 0; step < 3 && all.reached().findAny().isPresent(); step++) {
            network = cases.change(network);
            if (network.segmentView() == null || random.nextInt(4) == 0) {
              setView(random);
            }
            int source = network.nodeIndex("n0");
            all = new BruteForce(network, rules, source);
            table = tables.repair(table, network, source, Hysteresis.NONE);
            table.routes().forEach(this::check);
          }
        });
  }

  private void setView(Random random) {
    network = ReferenceSegments.withRandomView(network, random);
    segments = new ReferenceSegments(network);
  }

  private boolean fits(Path path) {
    return !rules.limitsSegments() || segments.fewest(path) <= rules.maxSegments();
  }

  private void checkLists(Route route) {
    for (Path path : Stream.concat(route.paths().stream(), route.backups().stream()).toList()) {
      assertTrue(fits(path) && segments.isFollowed(path));
      assertEquals(segments.fewest(path), path.segments().size());
    }
    int fewest =
        all.bounded(route.destination()).stream().mapToInt(segments::fewest).min().orElse(0);
    assertEquals(
        fewest > rules.maxSegments(),
        route.noPath() != null && route.noPath().reason() == NoPath.Reason.SEGMENTS);
    if (fewest > rules.maxSegments()) {
      String message = route.noPath().message();
      assertTrue(
          message.endsWith(fewest == ReferenceSegments.NEVER ? "lack SIDs" : "has " + fewest),
          message);
    }
  }

  /** The hop slack has left none that fits. */
  private void checkCheapestThatFits(Route route) {
    List<Path> fitting = all.bounded(route.destination()).stream().filter(this::fits).toList();
    assertAmong(route.paths(), fitting);
    if (!rules.acceptableOnly() || !route.paths().isEmpty()) {
      assertEquals(
          fitting.stream().map(path -> path.costUnits(rules.cost())).sorted().limit(1).toList(),
          route.paths().stream().map(path -> path.costUnits(rules.cost())).toList());
    }
  }

  private void draw(int seed, int labelBudget) {
    RandomCases cases = new RandomCases(seed);
    network = cases.network();
    rules = cases.trafficClass().labelBudget(labelBudget).build();
    enumerate();
  }

  private void enumerate() {
    all = new BruteForce(network, rules, 0);
    pathOrder = new ReferenceOrder(rules, all.reached().mapToObj(this::front).toList());
  }

  private List<Point> front(int target) {
    return BruteForce.front(all.feasible(target).stream().map(all::point));
  }

  private void check(Route route) {
    assertFalse(route.truncated());
    assertEquals(route.paths().isEmpty(), route.noPath() != null);
    if (rules.limitsSegments()) {
      checkLists(route);
    }
    checkOrder(route);
    checkSurvival(route);
    checkBackupsAreCheapest(route);
  }

  private void checkOrder(Route route) {
    List<Path> feasible = all.feasible(route.destination());
    if (feasible.stream().noneMatch(this::fits)) {
      checkCheapestThatFits(route);
      return;
    }
    assertAmong(route.paths(), feasible);
    List<long[]> rivals = feasible.stream().map(this::values).toList();
    List<Rank> expected =
        feasible.stream()
            .filter(this::fits)
            .map(this::values)
            .map(values -> pathOrder.rank(values, rivals))
            .filter(rank -> rank.region() != Region.D || !rules.acceptableOnly())
            .sorted(ReferenceOrder.ORDER)
            .limit(rules.paths())
            .toList();
    assertEquals(expected.size(), route.paths().size());
    for (int i = 0; i < expected.size(); i++) {
      assertArrayEquals(expected.get(i).values(), values(route.paths().get(i)), "position " + i);
      assertEquals(expected.get(i).region(), route.paths().get(i).region());
    }
  }

  private void checkSurvival(Route route) {
    assertAmong(route.backups(), all.bounded(route.destination()));
    Set<Risk> unavoidable = new HashSet<>(risks(route));
    unavoidable.removeIf(risk -> cheapestWithout(risk, route).isPresent());
    assertEquals(unavoidable, Set.copyOf(route.unprotected()));
    Set<Risk> fatal = new HashSet<>(risks(route));
    route.paths().forEach(path -> fatal.retainAll(path.risks()));
    route.backups().forEach(path -> fatal.retainAll(path.risks()));
    assertEquals(unavoidable, fatal);
  }

  private void checkBackupsAreCheapest(Route route) {
    List<Risk> open = new ArrayList<>(risks(route));
    route.paths().forEach(path -> open.retainAll(path.risks()));
    for (Path backup : route.backups()) {
      OptionalLong cost = OptionalLong.of(backup.costUnits(rules.cost()));
      assertTrue(
          open.stream()
              .anyMatch(
                  r -> !backup.risks().contains(r) && cheapestWithout(r, route).equals(cost)));
      open.retainAll(backup.risks());
    }
  }

  private List<Risk> risks(Route route) {
    return route.paths().stream()
        .limit(1)
        .flatMap(path -> path.risks().stream())
        .filter(risk -> rules.protect().contains(risk.kind()))
        .toList();
  }

  private OptionalLong cheapestWithout(Risk risk, Route route) {
    return all.bounded(route.destination()).stream()
        .filter(this::fits)
        .filter(path -> !path.risks().contains(risk))
        .mapToLong(path -> path.costUnits(rules.cost()))
        .min();
  }

  private long[] values(Path path) {
    return pathOrder.values(path.costUnits(rules.cost()), path.hops(), path.delayNs());
  }

  static void assertAmong(List<Path> found, List<Path> allowed) {
    assertEquals(found.size(), found.stream().map(Path::linkIds).distinct().count());
    for (Path path : found) {
      assertTrue(allowed.stream().anyMatch(path::hasSameLinks), () -> path + " is not allowed");
    }
  }
}
