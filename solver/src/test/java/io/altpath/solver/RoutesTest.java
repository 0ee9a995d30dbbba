package io.altpath.solver;

import static io.altpath.solver.TestNetwork.byMetric;
import static io.altpath.solver.TestNetwork.spell;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Units;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Path;
import io.altpath.route.Region;
import io.altpath.route.Route;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RoutesTest {
  private final Solver solver = new Solver();

  /**
   * After figure 1 of "A bicriterion approach for routing problems in multimedia networks": 1-2 is
   * cheaper and shorter than 1-3-2, yet only 1-3-2-4 arrives within 60 ms.
   */
  @Test
  void aDominatedPrefixMayLeadToTheOnlyFeasiblePath() {
    Network network =
        new TestNetwork()
            .link("12", 30, 50, 100)
            .link("13", 20, 10, 100)
            .link("32", 30, 20, 100)
            .link("24", 10, 30, 100)
            .build();
    TrafficClass rules = byMetric().maxDelayNs(Units.ns(60)).build();
    assertEquals(List.of("12"), spell(solver.paretoFront(network, rules, 0, 1).paths()));
    assertEquals(List.of("1324"), spell(solver.paretoFront(network, rules, 0, 3).paths()));
    assertEquals(List.of("1324"), spell(solver.route(network, rules, 0, 3).paths()));
  }

  @Test
  void theSameQuestionGetsAnEqualAnswer() {
    Network network =
        new TestNetwork().link("ab", 1, 1, 100).link("bc", 1, 1, 100).link("ac", 1, 1, 100).build();
    TrafficClass rules = byMetric().build();
    Route route = solver.route(network, rules, 0, 2);
    Route again = new Solver().route(network, rules, 0, 2);
    assertEquals(route, again);
    assertEquals(route.hashCode(), again.hashCode());
    assertNotEquals(route.paths().get(0), route.paths().get(1));
    assertNotEquals(route, solver.route(network.withLinks(List.of()), rules, 0, 2));
  }

  @Test
  void tenthsOfAMillisecondAddUpExactly() {
    Network network = new TestNetwork().link("ab", 1, 0.1, 100).link("bc", 1, 0.2, 100).build();
    TrafficClass rules =
        byMetric()
            .maxDelayNs(Units.ns(0.3))
            .objectives(List.of(Objective.DELAY))
            .thresholds(Map.of(Objective.DELAY, new Threshold(0.3, 0.3)))
            .build();
    assertEquals(Region.A, solver.route(network, rules, 0, 2).paths().get(0).region());
  }

  @Test
  void twoLinksDoNotUndercutOneOfHalfTheirRate() {
    for (int mbps = 1; mbps < 400; mbps++) {
      Network network =
          new TestNetwork()
              .link("st", 1, 1, mbps)
              .link("sa", 1, 1, 2 * mbps)
              .link("at", 1, 1, 2 * mbps)
              .build();
      TrafficClass rules = TrafficClass.builder().build();
      assertEquals(
          List.of("st"), spell(solver.paretoFront(network, rules, 0, 1).paths()), mbps + " Mb/s");
      assertEquals(
          List.of("st", "sat"), spell(solver.route(network, rules, 0, 1).paths()), mbps + " Mb/s");
    }
  }

  @Test
  void thePathInUseStaysFirstWhileItIsNearlyAsCheapAndIsTheOneProtected() {
    TrafficClass rules =
        byMetric().paths(1).thresholds(Map.of(Objective.COST, new Threshold(500, 600))).build();
    Path inUse = solver.route(twoWays(40), rules, 0, 1).paths().get(0);
    Hysteresis hysteresis = new Hysteresis(node -> node == 1 ? inUse : null, 0.1);

    Route kept = solver.routes(twoWays(60), rules, 0, hysteresis).get(0);
    assertEquals(List.of("sat"), spell(kept.paths()));
    assertEquals(List.of("sbt"), spell(kept.backups()));
    assertEquals(
        List.of("sbt"), spell(solver.routes(twoWays(61), rules, 0, hysteresis).get(0).paths()));

    TrafficClass tight =
        rules.toBuilder().thresholds(Map.of(Objective.COST, new Threshold(100, 600))).build();
    assertEquals(
        List.of("sbt"), spell(solver.routes(twoWays(51), tight, 0, hysteresis).get(0).paths()));
  }

  @Test
  void aSourceWithNothingToAverageInheritsNoThresholds() {
    TestNetwork builder = new TestNetwork().links("ab bc ca");
    for (int i = 0; i < 100; i++) {
      builder.node(new Node("alone" + i));
    }
    Network network = builder.link("xy", 50, 1, 100).link("yx", 50, 1, 100).build();
    TrafficClass rules = byMetric().acceptableOnly(true).build();
    solver.split(network, rules, SplitRules.DEFAULT, 1, 2);
    assertEquals(1, solver.split(network, rules, SplitRules.DEFAULT, 103, 104).candidates().size());
  }

  @Test
  void aRouteNeedsTwoDifferentNodes() {
    Network network = new TestNetwork().links("ab").build();
    TrafficClass rules = byMetric().build();
    assertThrows(IllegalArgumentException.class, () -> solver.route(network, rules, 0, 0));
    assertThrows(IndexOutOfBoundsException.class, () -> solver.route(network, rules, 0, 2));
  }

  /** The way through b costs 100, and the way through a costs 50 more than the argument. */
  private static Network twoWays(int metric) {
    return new TestNetwork()
        .link("st", 1000, 1, 100)
        .link("sa", metric, 1, 100)
        .link("at", 50, 1, 100)
        .link("sb", 50, 1, 100)
        .link("bt", 50, 1, 100)
        .build();
  }
}
