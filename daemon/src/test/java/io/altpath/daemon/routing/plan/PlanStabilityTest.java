package io.altpath.daemon.routing.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.files.traffic.ScenarioFiles;
import io.altpath.daemon.files.traffic.TrafficOptions;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.planning.heuristics.Mmra;
import io.altpath.planning.heuristics.Modr;
import io.altpath.planning.heuristics.ShortestPlan;
import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import io.altpath.v1.Node;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Steady traffic on network A of Martins, Craveirinha, Clímaco and Gomes. */
class PlanStabilityTest {
  private static final int PERIODS = 40;

  @Test
  void givingEveryDemandItsBestPathsEachPeriodOscillates() {
    LossNetwork network = networkA();
    List<Plan> plans = bestPathsEachPeriod(network);
    for (int period = 1; period < PERIODS; period++) {
      assertFalse(plans.get(period).hasSamePaths(plans.get(period - 1)), "it never settles");
    }
    Plan last = plans.get(PERIODS - 1);
    assertTrue(plans.stream().filter(last::hasSamePaths).count() > 2, "it comes round again");
  }

  @Test
  void theDaemonsPlanSettlesBelowEveryPlanOfThatCycle() {
    PlanningPeriods periods =
        new PlanningPeriods(PlanningPeriods.trafficKey() + "time_limit = '0.6s'");
    List<PlanResponse> plans = new ArrayList<>();
    for (int period = 0; period < PERIODS; period++) {
      // A new node keeps the replanner from pausing, so that every period has a search.
      periods.apply(UpdateRequest.newBuilder().addNodes(Node.newBuilder().setId("new" + period)));
      plans.add(periods.next());
    }
    for (int period = 1; period < PERIODS; period++) {
      assertTrue(meanBlocking(plans.get(period)) <= meanBlocking(plans.get(period - 1)));
    }
    PlanResponse last = plans.get(PERIODS - 1);
    assertEquals(plans.get(PERIODS / 2).getRevision(), last.getRevision());
    assertEquals(plans.get(PERIODS / 2).getPlan().getRoutesList(), last.getPlan().getRoutesList());
    LossNetwork network = networkA();
    for (Plan plan : bestPathsEachPeriod(network).subList(PERIODS / 2, PERIODS)) {
      assertTrue(meanBlocking(last) < LossModel.evaluate(network, plan).meanBlocking(0));
    }
  }

  private static List<Plan> bestPathsEachPeriod(LossNetwork network) {
    CandidatePaths candidates = new CandidatePaths(network, Mmra.CANDIDATES, () -> false);
    Plan plan = ShortestPlan.of(network.network(), network.traffic());
    List<Plan> plans = new ArrayList<>();
    while (plans.size() < PERIODS) {
      new Modr(network, candidates, plan).reroute(plan, network.demands(), Double.MAX_VALUE);
      plans.add(plan.copy());
    }
    return plans;
  }

  private static double meanBlocking(PlanResponse response) {
    return response.getPlan().getServices(0).getMeanBlocking();
  }

  private static LossNetwork networkA() {
    Scenario scenario =
        ScenarioFiles.read(
            TopologyFile.read(PlanningPeriods.TOPOLOGY, ReadOptions.NONE).topology(),
            TextFile.of(PlanningPeriods.TRAFFIC),
            TrafficOptions.NONE,
            null,
            new Warnings());
    return new LossNetwork(scenario.network(), scenario.traffic());
  }
}
