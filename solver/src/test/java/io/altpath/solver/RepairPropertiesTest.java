package io.altpath.solver;

import static io.altpath.solver.RoutePropertiesTest.forEachSeed;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Units;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.search.table.SourceRoutes;
import io.altpath.search.table.TableSolver;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Repaired tables against whole ones, on networks too large to enumerate. */
class RepairPropertiesTest {
  private static final Hysteresis NONE = Hysteresis.NONE;

  @Test
  void aRepairedTableEqualsAWholeOneThroughLongSequencesOfChanges() {
    long[] counts = new long[2];
    forEachSeed(
        24,
        seed -> {
          RandomCases cases = new RandomCases(seed);
          Network network = cases.network(40);
          TrafficClass rules = cases.trafficClass().build();
          TableSolver solver = new TableSolver(rules, () -> false);
          SourceRoutes table = solver.compute(network, 0, NONE);
          for (int step = 0; step < 100; step++) {
            network = cases.change(network);
            int source = network.nodeIndex("n0");
            Hysteresis hysteresis = seed % 2 == 0 ? NONE : firstPathsOf(table, network);
            SourceRoutes earlier = table;
            table = solver.repair(earlier, network, source, hysteresis);
            SourceRoutes whole =
                new TableSolver(rules, () -> false).recompute(table, network, source, hysteresis);
            for (Route route : table.routes()) {
              assertEquivalent(whole.route(route.destination()), route, network, rules);
              counts[0]++;
            }
            counts[1] += table.computedCount();
            assertUsableAsItsPathsAre(earlier, network);
          }
        });
    assertTrue(counts[0] - counts[1] > counts[0] / 5, "too few routes were shared to test that");
  }

  /** With no ties, even the choice of backups is the same, whether they were kept or found. */
  @Test
  void withoutTiesARepairedTableHasTheVeryPathsAndBackupsOfAWholeOne() {
    forEachSeed(
        8,
        seed -> {
          Random random = new Random(seed);
          Network network = thinNetworkWithoutTies(random);
          TrafficClass rules = TestNetwork.byMetric().paths(1 + seed % 5).build();
          TableSolver solver = new TableSolver(rules, () -> false);
          SourceRoutes table = solver.compute(network, 0, NONE);
          for (int step = 1; step <= 30; step++) {
            Network before = network;
            network =
                before.withLinks(
                    random
                        .ints(step % 10 == 0 ? 25 : 1, 0, before.links().size())
                        .mapToObj(before::link)
                        .map(link -> withNewState(link, random))
                        .toList());
            table = solver.repair(table, network, 0, NONE);
            assertEquals(
                new TableSolver(rules, () -> false).recompute(table, network, 0, NONE).routes(),
                table.routes());
          }
        });
  }

  @Test
  void aRouteThatLosesOnlyABackupIsNotRankedAgain() {
    Network network = new TestNetwork().links("st sa at sb bc ct").build();
    TableSolver solver = new TableSolver(TestNetwork.byMetric().paths(1).build(), () -> false);
    SourceRoutes table = solver.compute(network, 0, NONE);
    Network cut = network.withLinks(List.of(network.link(network.linkIndex("sa")).withDown(true)));
    Set<String> ranked = new HashSet<>();
    Hysteresis witness =
        new Hysteresis(
            node -> {
              ranked.add(cut.nodeId(node));
              return null;
            },
            0);

    Route route = solver.repair(table, cut, 0, witness).route(cut.nodeIndex("t"));

    assertEquals(List.of("sbct"), TestNetwork.spell(route.backups()));
    assertEquals(Set.of("a"), ranked);
  }

  @Test
  void aWholeTableIsTheSolversOwn() {
    forEachSeed(
        100,
        seed -> {
          RandomCases cases = new RandomCases(seed);
          Network network = cases.network(20);
          TrafficClass rules = cases.trafficClass().build();
          assertEquals(
              new Solver().routes(network, rules, 3),
              new TableSolver(rules, () -> false).compute(network, 3, NONE).routes());
        });
  }

  @Test
  void aSolverThatHasSeenOtherNetworksAnswersAsANewOne() {
    forEachSeed(
        20,
        seed -> {
          RandomCases cases = new RandomCases(seed);
          Network network = cases.network(30);
          TrafficClass rules = cases.trafficClass().build();
          Solver used = new Solver();
          for (int step = 0; step < 30; step++) {
            network = cases.change(network);
            assertEquals(new Solver().routes(network, rules, 1), used.routes(network, rules, 1));
          }
        });
  }

  @Test
  void aRouteChangesWhenOnlyItsHopLimitLayOnTheFailedLink() {
    Network network =
        new TestNetwork()
            .link("st", 100, 1, 100)
            .link("sa", 20, 1, 100)
            .link("at", 20, 1, 100)
            .links("sb bc ct")
            .build();
    TrafficClass rules =
        TestNetwork.byMetric()
            .objectives(List.of(Objective.COST))
            .hopSlack(1)
            .paths(1)
            .protect(Set.of())
            .build();
    TableSolver solver = new TableSolver(rules, () -> false);
    SourceRoutes table = solver.compute(network, 0, NONE);
    assertEquals(List.of("sat"), TestNetwork.spell(table.route(1).paths()));
    Network cut = network.withLinks(List.of(network.link(0).withDown(true)));
    assertEquals(
        List.of("sbct"), TestNetwork.spell(solver.repair(table, cut, 0, NONE).route(1).paths()));
  }

  /** In region D, a path ranks by how far it exceeds the ideal, which the way by u to y sets. */
  @Test
  void aRouteChangesWhenOnlyItsIdealCostLayOnTheFailedLink() {
    Network network =
        new TestNetwork()
            .link("sa", 14, 1, 100)
            .links("at")
            .link("sb", 9, 1, 100)
            .links("bc cd dt su uv vw wx xy yt")
            .build();
    Threshold none = new Threshold(0, 0);
    TrafficClass rules =
        TestNetwork.byMetric()
            .thresholds(Map.of(Objective.COST, none, Objective.HOPS, none))
            .paths(1)
            .protect(Set.of())
            .build();
    TableSolver solver = new TableSolver(rules, () -> false);
    SourceRoutes table = solver.compute(network, 0, NONE);
    assertEquals(List.of("sbcdt"), TestNetwork.spell(table.route(2).paths()));
    Network cut = network.withLinks(List.of(network.link(network.linkIndex("vw")).withDown(true)));
    assertEquals(
        List.of("sat"), TestNetwork.spell(solver.repair(table, cut, 0, NONE).route(2).paths()));
  }

  @Test
  void withdrawingALinkSharesTheOtherRoutesAndLetsGoOfTheOldNetwork() {
    Network network = new TestNetwork().links("sa ab sb sc cd sd").build();
    TableSolver solver = new TableSolver(TestNetwork.byMetric().build(), () -> false);
    SourceRoutes table = solver.compute(network, 0, NONE);
    WeakReference<Network> old = new WeakReference<>(network);
    network = Network.of(network.nodes(), network.links().subList(1, 6));
    table = solver.repair(table, network, 0, NONE);
    assertEquals(2, table.computedCount());
    assertEquals("[[sc], [sd, cd]]", table.route(3).paths().toString());
    System.gc();
    assertNull(old.get());
  }

  @Test
  void aChangeThatTheClassCannotSeeComputesNothingButShowsInThePaths() {
    Network network = new TestNetwork().links("sa ab sb").build();
    TableSolver solver = new TableSolver(TestNetwork.byMetric().build(), () -> false);
    SourceRoutes table = solver.compute(network, 0, NONE);
    Network loaded =
        network.withLinks(List.of(new Link("sa", "s", "a", TestNetwork.state(1, 1, 40))));
    SourceRoutes earlier = table;
    table = solver.repair(earlier, loaded, 0, NONE);
    assertTrue(table.sharesRoute(1, earlier));
    assertEquals(0, table.computedCount());
    assertEquals(Units.bps(40), table.path(1, 0).bandwidthBps());
  }

  @Test
  void aRouteWithNoPathIsExplainedAgainOnlyWhenItsReasonChanges() {
    Network network =
        new TestNetwork().link("sa", 1, 5, 100).link("as", 1, 7, 100).links("sb sc").build();
    TrafficClass rules = TestNetwork.byMetric().maxDelayNs(Units.ns(4)).build();
    TableSolver solver = new TableSolver(rules, () -> false);
    SourceRoutes table = solver.compute(network, 0, NONE);
    for (int link : new int[] {2, 3, 0}) {
      network = network.withLinks(List.of(network.link(link).withDown(true)));
      table = solver.repair(table, network, 0, NONE);
      assertEquals(1, table.computedCount());
    }
    assertTrue(table.noPath(1).message().endsWith("the fastest takes 7 ms"));
    network = network.withLinks(List.of(network.link(2).withDown(false)));
    assertNull(solver.repair(table, network, 0, NONE).noPath(2));
  }

  @Test
  void aRouteThatIsComputedAgainAndComesOutTheSameIsShared() {
    Network network = new TestNetwork().links("sa ab").link("ba", 5, 1, 100).build();
    TableSolver solver = new TableSolver(TestNetwork.byMetric().build(), () -> false);
    SourceRoutes earlier = solver.compute(network, 0, NONE);
    Link link = network.link(2);
    Link cheaperBack =
        new Link("ba", "b", "a", TestNetwork.state(2, 1, 100), link.reverse(), List.of());
    SourceRoutes table = solver.repair(earlier, network.withLinks(List.of(cheaperBack)), 0, NONE);
    assertEquals(2, table.computedCount());
    assertTrue(table.sharesRoute(1, earlier) && table.sharesRoute(2, earlier));
  }

  private static Network thinNetworkWithoutTies(Random random) {
    int count = 80;
    List<Link> links = new ArrayList<>();
    for (int i = 1; i < 3 * count / 2; i++) {
      int to = i < count ? i : random.nextInt(1, count);
      int from = Math.max(0, to - random.nextInt(1, i < count ? 3 : 12));
      ArcState state = stateWithoutTies(random);
      List<Integer> srlgs = random.nextInt(5) == 0 ? List.of(random.nextInt(8)) : List.of();
      links.add(new Link("l" + i, "n" + from, "n" + to, state, state, srlgs));
    }
    return Network.of(IntStream.range(0, count).mapToObj(i -> new Node("n" + i)).toList(), links);
  }

  private static Link withNewState(Link link, Random random) {
    ArcState state = stateWithoutTies(random);
    return new Link(link.id(), link.from(), link.to(), state, state, link.srlgs())
        .withDown(random.nextInt(4) == 0);
  }

  private static ArcState stateWithoutTies(Random random) {
    return TestNetwork.state(random.nextInt(1, 1 << 30), 1, 100);
  }

  private static Hysteresis firstPathsOf(SourceRoutes table, Network now) {
    return new Hysteresis(
        node -> {
          int old = table.network().nodeIndex(now.nodeId(node));
          return old == Network.ABSENT || table.pathCount(old) == 0 ? null : table.path(old, 0);
        },
        0.3);
  }

  /** Ties may fall either way, and backups can be compared only where they fell the same. */
  private static void assertEquivalent(
      Route whole, Route repaired, Network network, TrafficClass rules) {
    assertFalse(repaired.truncated());
    assertEquals(whole.noPath(), repaired.noPath());
    assertEquals(figures(whole.paths(), rules), figures(repaired.paths(), rules));
    for (Path path :
        Stream.concat(repaired.paths().stream(), repaired.backups().stream()).toList()) {
      assertSame(network, path.network());
      assertTrue(path.isUsable(network, rules));
      assertEquals(repaired.destination(), path.node(path.hops()));
    }
    if (whole.paths().equals(repaired.paths()) && !whole.paths().isEmpty()) {
      assertEquals(Set.copyOf(whole.unprotected()), Set.copyOf(repaired.unprotected()));
      // However the risks are taken in turn, the costliest to avoid sets the costliest backup.
      assertEquals(worstBackupCost(whole, rules), worstBackupCost(repaired, rules));
    }
  }

  private static long worstBackupCost(Route route, TrafficClass rules) {
    return route.backups().stream().mapToLong(p -> p.costUnits(rules.cost())).max().orElse(-1);
  }

  private static List<String> figures(List<Path> paths, TrafficClass rules) {
    return paths.stream()
        .map(
            path ->
                path.region()
                    + " "
                    + rules.objectives().stream().map(o -> figure(path, o, rules)).toList())
        .toList();
  }

  private static long figure(Path path, Objective objective, TrafficClass rules) {
    return switch (objective) {
      case COST -> path.costUnits(rules.cost());
      case HOPS -> path.hops();
      case DELAY -> path.delayNs();
    };
  }

  private static void assertUsableAsItsPathsAre(SourceRoutes table, Network now) {
    TrafficClass rules = table.trafficClass();
    for (int node = 0; node < table.network().nodes().size(); node++) {
      for (int i = 0; node != table.source() && i < table.pathCount(node); i++) {
        Path path = table.path(node, i);
        assertEquals(path.hops(), table.hops(node, i));
        assertEquals(path.arc(path.hops() - 1), table.arc(node, i, path.hops() - 1));
        assertEquals(path.isUsable(now, rules), table.isUsable(node, i, now, rules));
      }
    }
  }
}
