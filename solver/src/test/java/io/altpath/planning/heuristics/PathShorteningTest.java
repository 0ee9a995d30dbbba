package io.altpath.planning.heuristics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.planning.heuristics.Planner.Outcome;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.RandomScenarios;
import io.altpath.planning.traffic.SampleScenario;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PathShorteningTest {
  @Test
  void anIdleNetworkIsPlannedOnTheFewestHopsWhateverTheStart() {
    SampleScenario sample = RandomScenarios.threeServices(2, 0.01);
    Planner planner = planner(sample, longestPaths(sample));
    long fewest = ShortestPlan.of(sample.network(), sample.traffic()).hops();
    assertTrue(planner.start().plan().hops() > 1.5 * fewest);
    Outcome outcome = planner.run(PlanMethod.SEARCH, 1, steps -> false);
    assertEquals(fewest, outcome.plan().hops());
    assertFalse(planner.isWorthChangingTo(outcome, 0), "blocking of under 1e-6 counts as none");
  }

  @Test
  void underLightTrafficEveryDetourThatIsLeftLowersBlocking() {
    int detours = 0;
    for (int seed = 0; seed < 12; seed++) {
      SampleScenario sample = RandomScenarios.oneService(12, seed, 3);
      Plan shortest = ShortestPlan.of(sample.network(), sample.traffic());
      Planner planner = planner(sample, shortest);
      Outcome outcome = planner.run(PlanMethod.SEARCH, 1, steps -> steps >= 300);
      for (int d = 0; outcome.finished() && d < planner.network().demands(); d++) {
        if (outcome.plan().first(d).length > shortest.first(d).length) {
          detours++;
          Plan direct = outcome.plan().copy();
          direct.set(d, shortest.first(d), Plan.NO_PATH);
          assertTrue(
              LossModel.evaluate(planner.network(), direct).worstBlocking(0) >= 1e-6,
              "seed " + seed);
        }
      }
    }
    assertTrue(detours > 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 3, 10})
  void noDemandBlocksMoreForIt(double load) {
    long saved = 0;
    for (int seed = 0; seed < 20; seed++) {
      SampleScenario sample = RandomScenarios.threeServices(seed, load);
      Planner planner = planner(sample, longestPaths(sample));
      Outcome shortened = planner.withFewerHops(planner.start());
      saved += planner.start().plan().hops() - shortened.plan().hops();
      var figures = LossModel.evaluate(planner.network(), shortened.plan());
      for (int d = 0; d < planner.network().demands(); d++) {
        assertTrue(figures.blocking(d) < planner.start().figures().blocking(d) + 1e-6);
      }
    }
    assertTrue(saved > 0);
  }

  @Test
  void aSecondPathStaysOnlyWhereCallsOverflowToIt() {
    SampleScenario mesh = SampleScenario.mesh(4, 1, false, SampleScenario.VOICE);
    var traffic =
        mesh.traffic().withDemands(List.of(new Demand(0, 1, 0, 60), new Demand(3, 2, 0, 1)));
    Plan start = new Plan(2);
    start.set(0, mesh.path(0, 1), mesh.path(0, 2, 1));
    start.set(1, mesh.path(3, 2), mesh.path(3, 1, 2));
    Planner planner = new Planner(mesh.network(), traffic, start, PlanLimits.NONE);
    Plan plan = planner.withFewerHops(planner.start()).plan();
    assertEquals(2, plan.second(0).length);
    assertEquals(0, plan.second(1).length);
  }

  private static Plan longestPaths(SampleScenario sample) {
    List<Demand> demands = sample.traffic().demands();
    Plan plan = new Plan(demands.size());
    for (int d = 0; d < demands.size(); d++) {
      Demand demand = demands.get(d);
      int[] longest =
          RandomScenarios.paths(
                  sample.network(), sample.traffic().services().get(demand.service()), demand)
              .stream()
              .max(Comparator.comparingInt(path -> path.length))
              .orElseThrow();
      plan.set(d, longest, Plan.NO_PATH);
    }
    return plan;
  }

  private static Planner planner(SampleScenario sample, Plan start) {
    return new Planner(sample.network(), sample.traffic(), start, PlanLimits.NONE);
  }
}
