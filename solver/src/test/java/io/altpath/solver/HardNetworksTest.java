package io.altpath.solver;

import static io.altpath.solver.TestNetwork.byMetric;
import static io.altpath.solver.TestNetwork.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.route.Split;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

/** Networks on which a plain search takes exponential time, or its numbers overflow. */
class HardNetworksTest {
  private static final ArcState UNIT = state(1, 1, 100);
  private static final TrafficClass IDLE = TrafficClass.builder().cost(Cost.LOAD).build();

  private final Solver solver = new Solver();

  /** The cheapest way to u is by the chain and the target, and far longer than the way round. */
  @Test
  void aUTurnMayHaveMoreHopsThanThePathThatItBounds() {
    TestNetwork builder = new TestNetwork();
    for (int i = 0; i < 300; i++) {
      builder.link(i, i + 1, TestNetwork.state(1, 1, 100));
    }
    builder
        .link(300, "u", TestNetwork.state(1, 1, 100))
        .link(0, "u", TestNetwork.state(999, 1, 100));
    TrafficClass rules =
        TestNetwork.byMetric()
            .objectives(List.of(Objective.COST))
            .hopSlack(TrafficClass.ANY_HOPS)
            .build();
    Route route = new Solver().route(builder.build(), rules, 0, 300);
    assertEquals(List.of(300, 2), route.paths().stream().map(Path::hops).toList());
  }

  @Test
  void aGridOfTiesIsRankedExactly() {
    List<Route> routes =
        solver.routes(TestNetwork.grid(25, s -> s), byMetric().paths(5).build(), 0);
    assertTrue(routes.stream().noneMatch(Route::truncated));
    assertEquals(List.of(48, 48, 48, 48, 48), hops(routes.get(routes.size() - 1).paths()));
  }

  @Test
  void aMeshOffACutNodeIsNotSearched() {
    TestNetwork builder = mesh(new TestNetwork().links("sh ht"), 30, UNIT);
    for (int i = 0; i < 30; i++) {
      builder.link("h", i, UNIT);
    }
    Route route =
        solver.route(builder.build(), byMetric().hopSlack(TrafficClass.ANY_HOPS).build(), 0, 2);
    assertFalse(route.truncated());
    assertEquals(List.of(2), hops(route.paths()));
    assertEquals(3, route.unprotected().size());
  }

  @Test
  void aFreeMeshThatLeadsBackIntoThePathIsLeftByItsOneDearExit() {
    TestNetwork builder = mesh(new TestNetwork().links("sh ht"), 20, state(0, 1, 100));
    builder.link("h", 0, UNIT).link("s", 19, state(1000, 1, 100));
    TrafficClass rules =
        byMetric().objectives(List.of(Objective.COST)).hopSlack(TrafficClass.ANY_HOPS).build();
    Route route = solver.route(builder.build(), rules, 0, 2);
    assertFalse(route.truncated());
    assertEquals(List.of(2, 4, 5), hops(route.paths()));
  }

  @Test
  void aLongRingOfTheLargestMetricsHasItsBackupAndItsPair() {
    TestNetwork builder = new TestNetwork();
    int size = 20_000;
    for (int i = 0; i < size; i++) {
      builder.link(i, (i + 1) % size, state(ArcState.MAX_METRIC, 1, 100));
    }
    Network ring = builder.build();
    Route route = solver.route(ring, byMetric().build(), 0, 1);
    assertEquals((size - 1) * ArcState.MAX_METRIC, route.backups().get(0).costUnits(Cost.METRIC));
    Split split = solver.split(ring, byMetric().build(), SplitRules.DEFAULT, 0, size / 2);
    assertEquals(size, split.candidates().get(0).pair().hops());
  }

  @Test
  void subsetSumIsTruncatedButFeasibleAndProtected() {
    TrafficClass rules = subsetSumRules().labelBudget(5000).build();
    Network network = subsetSum();
    Route route = solver.route(network, rules, 0, 60);
    assertTrue(route.truncated());
    assertFalse(route.paths().isEmpty());
    assertTrue(route.paths().stream().allMatch(path -> path.isUsable(network, rules)));
    assertTrue(route.backups().stream().allMatch(path -> path.isUsable(network, rules)));
    assertEquals(59, route.unprotected().size());
  }

  /** Each spoke is costlier than the way round by the one before, so node i has i labels. */
  @Test
  void aFanWithQuadraticallyManyLabelsKeepsToTheBudget() {
    TestNetwork fan = new TestNetwork();
    for (int i = 1; i <= 300; i++) {
      fan.link(0, i, state(2 * i, 1, 100)).link(i, i + 1, UNIT);
    }
    TrafficClass rules = byMetric().hopSlack(TrafficClass.ANY_HOPS).labelBudget(5000).build();
    Route route = solver.route(fan.build(), rules, 0, 301);
    assertTrue(route.truncated());
    assertEquals(3, route.paths().size());
  }

  @Test
  void aTableOfLongPathsIsProtectedInBatches() {
    TestNetwork builder = new TestNetwork();
    int size = 700;
    for (int i = 0; i < size; i++) {
      builder.link(i, (i + 1) % size, UNIT);
    }
    List<Route> routes = solver.routes(builder.build(), byMetric().paths(1).build(), 350);
    assertEquals(size - 1, routes.stream().map(Route::destination).distinct().count());
    for (Route route : routes) {
      Path backup = route.backups().get(0);
      assertEquals(route.destination(), backup.node(backup.hops()));
      assertEquals(size, route.paths().get(0).hops() + backup.hops());
    }
  }

  @Test
  void aCancelledSolverStopsAndWorksAgain() {
    int[] polls = {0};
    Solver stoppable = new Solver(() -> ++polls[0] == 3);
    TrafficClass rules = subsetSumRules().labelBudget(20_000).build();
    Network network = subsetSum();
    assertThrows(CancellationException.class, () -> stoppable.routes(network, rules, 0));
    assertEquals(
        solver.route(network, rules, 0, 5).toString(),
        stoppable.route(network, rules, 0, 5).toString());
  }

  @Test
  void anIdleGridSplitsExactlyWhateverItsDelays() {
    Random random = new Random(1);
    for (Network grid :
        List.of(
            TestNetwork.grid(30, s -> s),
            TestNetwork.grid(30, s -> state(1, 1 + random.nextDouble(), 100)))) {
      Split split = solver.split(grid, IDLE, SplitRules.DEFAULT, 0, 899);
      assertFalse(split.truncated());
      assertEquals(List.of(116), split.candidates().stream().map(c -> c.pair().hops()).toList());
    }
  }

  @Test
  void anIdleMeshSplitsOverItsDirectLinkAndOneNeighbour() {
    Network mesh = mesh(new TestNetwork(), 40, UNIT).build();
    for (Split split : solver.splits(mesh, IDLE, SplitRules.DEFAULT, 0)) {
      Pair pair = split.candidates().get(0).pair();
      assertFalse(split.truncated());
      assertEquals(List.of(1, 2), hops(List.of(pair.first(), pair.second())));
    }
  }

  @Test
  void costsTooLargeToWeighDirectlyStillTie() {
    ArcState full = new ArcState(Units.bps(1e6), 1, 1000, 1);
    Split split = solver.split(TestNetwork.grid(20, s -> full), IDLE, SplitRules.DEFAULT, 0, 399);
    assertFalse(split.truncated());
    assertEquals(76, split.candidates().get(0).pair().hops());
  }

  private static TestNetwork mesh(TestNetwork builder, int size, ArcState state) {
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        builder.link(b, a, state);
      }
    }
    return builder;
  }

  /** Sixty choices between a cheap, slow link and a dear, fast one. */
  private static Network subsetSum() {
    Random random = new Random(1);
    TestNetwork builder = new TestNetwork();
    for (int i = 0; i < 60; i++) {
      int size = 100_000 + random.nextInt(900_000);
      builder.link(i, i + 1, state(size, 0.001, 100)).link(i, i + 1, state(1, size / 1000.0, 100));
    }
    return builder.build();
  }

  private static TrafficClass.Builder subsetSumRules() {
    return byMetric().maxDelayNs(Units.ns(15_000));
  }

  private static List<Integer> hops(List<Path> paths) {
    return paths.stream().map(Path::hops).toList();
  }
}
