package io.altpath.planning.heuristics;

import static io.altpath.planning.traffic.SampleScenario.DATA;
import static io.altpath.planning.traffic.SampleScenario.VIDEO;
import static io.altpath.planning.traffic.SampleScenario.VOICE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.planning.heuristics.Planner.Outcome;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.planning.traffic.RandomScenarios;
import io.altpath.planning.traffic.SampleScenario;
import io.altpath.planning.traffic.Traffic;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
  private final SampleScenario multirate = SampleScenario.mesh(4, 1, true, VOICE, VIDEO, DATA);

  @ParameterizedTest
  @EnumSource(PlanMethod.class)
  void everyMethodKeepsToUsablePathsWithinTheirBounds(PlanMethod method) {
    SampleScenario mesh = SampleScenario.mesh(5, 2, false, VOICE, VIDEO, DATA);
    Network damaged =
        mesh.network()
            .withLinks(List.of(mesh.network().link(0).withDown(true)))
            .withNodes(List.of(new Node("2", true, false)));
    SampleScenario sample = new SampleScenario(damaged, mesh.traffic());
    Planner planner = planner(sample, PlanLimits.NONE);
    Outcome outcome = planner.run(method, 1, steps -> steps >= 300);
    for (int d = 0; d < sample.traffic().demands().size(); d++) {
      assertServes(sample, d, outcome.plan().first(d));
      if (outcome.plan().second(d).length > 0) {
        assertServes(sample, d, outcome.plan().second(d));
      }
      assertFalse(Plan.shareLink(outcome.plan().first(d), outcome.plan().second(d)));
    }
    assertTrue(objectives(sample).isNoWorse(outcome.figures(), planner.start().figures()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void searchIsNoWorseThanThePapersMethod(int seed) {
    for (PlanMethod baseline : List.of(PlanMethod.MODR, PlanMethod.MOR_S2)) {
      SampleScenario sample =
          baseline == PlanMethod.MODR
              ? SampleScenario.mesh(5, seed, true, VOICE)
              : SampleScenario.mesh(4, seed, true, VOICE, VIDEO, DATA);
      Planner planner = planner(sample, PlanLimits.NONE);
      Outcome theirs = planner.run(baseline, seed, steps -> false);
      Outcome ours =
          planner.run(PlanMethod.SEARCH, seed, steps -> steps > 210 + 1.25 * theirs.steps());
      assertTrue(
          objectives(sample).isNoWorse(ours.figures(), theirs.figures()), baseline.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 700, 2900, 3001, 3002, 3003, 3004, 5000})
  void aRunStoppedAnywhereIsRepeatedByItsSeedAndSteps(int checks) {
    Planner planner = planner(multirate, PlanLimits.NONE);
    AtomicInteger asked = new AtomicInteger();
    Outcome stopped = planner.run(PlanMethod.SEARCH, 5, steps -> asked.incrementAndGet() > checks);
    Outcome again = planner.run(PlanMethod.SEARCH, 5, steps -> steps >= stopped.steps());
    assertTrue(stopped.plan().hasSamePaths(again.plan()));
  }

  @ParameterizedTest
  @EnumSource(PlanMethod.class)
  void everyMethodKeepsToADelayBound(PlanMethod method) {
    for (int seed = 0; seed < 6; seed++) {
      SampleScenario sample = RandomScenarios.threeServices(seed, 15);
      Plan plan = planner(sample, PlanLimits.NONE).run(method, 1, steps -> steps >= 60).plan();
      for (int d = 0; d < sample.traffic().demands().size(); d++) {
        Demand demand = sample.traffic().demands().get(d);
        List<int[]> allowed =
            RandomScenarios.paths(
                sample.network(), sample.traffic().services().get(demand.service()), demand);
        int[] first = plan.first(d);
        int[] second = plan.second(d).length > 0 ? plan.second(d) : first;
        assertTrue(allowed.stream().anyMatch(path -> Arrays.equals(path, first)));
        assertTrue(allowed.stream().anyMatch(path -> Arrays.equals(path, second)));
      }
    }
  }

  @Test
  void aLargeSearchStartsFromTheFlowAndIsRepeatedByItsSteps() {
    Planner planner = planner(RandomScenarios.oneService(101, 1, 1.4), PlanLimits.NONE);
    double bound = planner.qosRevenueBound(() -> false).orElseThrow();
    AtomicInteger checks = new AtomicInteger();
    Outcome stopped = planner.run(PlanMethod.SEARCH, 1, steps -> checks.incrementAndGet() > 550);
    double gapBefore = bound - planner.start().figures().qosRevenue();
    double gapAfter = bound - stopped.figures().qosRevenue();
    assertTrue(gapAfter > 0 && gapAfter < 0.7 * gapBefore, gapAfter + " of " + gapBefore);
    assertTrue(
        IntStream.range(0, planner.network().demands())
            .allMatch(d -> stopped.plan().second(d).length == 0),
        "annealing would have added second paths");
    Outcome again = planner.run(PlanMethod.SEARCH, 1, steps -> steps >= stopped.steps());
    assertTrue(stopped.plan().hasSamePaths(again.plan()));
  }

  @Test
  void searchGivesUpQosRevenueToMeetAFloor() {
    SampleScenario loaded = new SampleScenario(multirate.network(), multirate.traffic().times(1.5));
    PlanPerformance free = search(loaded, PlanLimits.NONE);
    double floor = 1.02 * free.bestEffortRevenue();
    PlanPerformance bound = search(loaded, new PlanLimits(1, floor));
    assertTrue(bound.bestEffortRevenue() >= floor);
    assertTrue(bound.qosRevenue() < free.qosRevenue());
  }

  @Test
  void searchMeetsACapThatTheStartMisses() {
    SampleScenario sample = SampleScenario.mesh(5, 3, true, VOICE);
    double cap = planner(sample, PlanLimits.NONE).start().figures().worstBlocking(0) / 3;
    assertTrue(search(sample, new PlanLimits(cap, 0)).worstBlocking(0) <= cap);
  }

  @Test
  void searchEndsWhenNothingIsLost() {
    SampleScenario mesh = SampleScenario.mesh(4, 1, true, VOICE);
    SampleScenario idle = new SampleScenario(mesh.network(), mesh.traffic().times(0.01));
    assertTrue(
        planner(idle, PlanLimits.NONE).run(PlanMethod.SEARCH, 1, steps -> steps > 0).finished());
  }

  @Test
  void theStartTakesTheFewestHopsAndThenTheWidest() {
    List<Node> nodes = Stream.of("s", "a", "b", "t", "x", "y").map(Node::new).toList();
    List<Link> links =
        List.of(
            link("s", "a", 90),
            link("a", "t", 10),
            link("s", "b", 20),
            link("b", "t", 20),
            link("s", "x", 99),
            link("x", "y", 99),
            link("y", "t", 99));
    Plan plan =
        ShortestPlan.of(
            Network.of(nodes, links),
            new Traffic(1, false, List.of(VOICE), List.of(new Demand(0, 3, 0, 1))));
    assertArrayEquals(new int[] {4, 6}, plan.first(0));
  }

  private static Link link(String from, String to, long capacityBps) {
    return new Link(from + to, from, to, new ArcState(capacityBps, capacityBps, 0, 1));
  }

  private static void assertServes(SampleScenario sample, int d, int[] path) {
    Demand demand = sample.traffic().demands().get(d);
    int node = demand.source();
    for (int arc : path) {
      assertEquals(node, sample.network().tail(arc));
      node = sample.network().head(arc);
    }
    assertEquals(demand.destination(), node);
    assertEquals(path.length, Arrays.stream(path).map(sample.network()::tail).distinct().count());
    assertTrue(path.length <= sample.traffic().services().get(demand.service()).maxHops());
    assertTrue(Plan.isUsable(sample.network(), path));
  }

  private static PlanPerformance search(SampleScenario sample, PlanLimits limits) {
    return planner(sample, limits).run(PlanMethod.SEARCH, 1, steps -> steps >= 3000).figures();
  }

  private static Planner planner(SampleScenario sample, PlanLimits limits) {
    Plan start = ShortestPlan.of(sample.network(), sample.traffic());
    return new Planner(sample.network(), sample.traffic(), start, limits);
  }

  private static PlanObjectives objectives(SampleScenario sample) {
    return new PlanObjectives(new LossNetwork(sample.network(), sample.traffic()));
  }
}
