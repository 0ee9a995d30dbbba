package io.altpath.planning.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.planning.heuristics.ShortestPlan;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.planning.traffic.SampleScenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulatorTest {
  @Test
  void oneServiceAgreesWithErlangB() {
    SampleScenario link = SampleScenario.link(10, 8);
    assertEquals(0.12166, model(link).meanBlocking(0), 1e-5);
    assertCovers(model(link).meanBlocking(0), shortest(link, 40_000, 1).meanBlocking().get(0));
  }

  @Test
  void severalServicesAgreeWithKaufmanRoberts() {
    SampleScenario link = SampleScenario.link(30, 10, 2, 2.5);
    Simulator.Result result = shortest(link, 60_000, 1);
    for (int s = 0; s < 3; s++) {
      assertCovers(model(link).meanBlocking(s), result.meanBlocking().get(s));
    }
    assertCovers(model(link).qosRevenue(), result.qosRevenue());
    assertCovers(model(link).bestEffortRevenue(), result.bestEffortRevenue());
  }

  @Test
  void intervalsHoldTheTruthAboutNineteenTimesInTwenty() {
    SampleScenario link = SampleScenario.link(4, 3);
    double truth = model(link).meanBlocking(0);
    int held = 0;
    for (int seed = 0; seed < 300; seed++) {
      Estimate estimate = shortest(link, 400, seed).meanBlocking().get(0);
      held += Math.abs(estimate.mean() - truth) <= estimate.margin() ? 1 : 0;
    }
    assertEquals(285, held, 11);
  }

  @Test
  void aSecondPathPoolsItsChannelsWithTheFirst() {
    SampleScenario mesh = SampleScenario.mesh(3, 1, false, SampleScenario.VOICE);
    var traffic = mesh.traffic().withDemands(List.of(new Demand(0, 1, 0, 90)));
    LossNetwork pools = new LossNetwork(mesh.network(), traffic);
    int[] detour = mesh.path(0, 2, 1);
    long channels =
        pools.channels(0) + Math.min(pools.channels(detour[0]), pools.channels(detour[1]));
    Plan plan = new Plan(1);
    plan.set(0, mesh.path(0, 1), detour);
    Simulator simulator = new Simulator(mesh.network(), traffic);
    double pooled = model(SampleScenario.link((int) channels, 90)).meanBlocking(0);
    assertCovers(pooled, simulator.planned(plan, runs(50_000, 1)).meanBlocking().get(0));
    assertCovers(pooled, simulator.leastLoaded(0, runs(50_000, 1)).meanBlocking().get(0));
  }

  @Test
  void reservingEveryChannelLeavesOnlyShortestPaths() {
    SampleScenario mesh = SampleScenario.mesh(4, 1, true, SampleScenario.VOICE);
    Simulator simulator = new Simulator(mesh.network(), mesh.traffic());
    assertEquals(simulator.shortest(runs(2000, 1)), simulator.leastLoaded(1, runs(2000, 1)));
  }

  @Test
  void adaptiveReservationServesBothLightLoadAndOverload() {
    SampleScenario mesh = SampleScenario.mesh(6, 1, true, SampleScenario.VOICE);
    Simulator light = new Simulator(mesh.network(), mesh.traffic());
    assertBlocksLess(light.adaptive(runs(20_000, 1)), light.leastLoaded(0.2, runs(20_000, 1)));
    Simulator heavy = new Simulator(mesh.network(), mesh.traffic().times(2));
    assertBlocksLess(heavy.adaptive(runs(20_000, 1)), heavy.leastLoaded(0, runs(20_000, 1)));
  }

  @Test
  void aReservationFollowsTheLossesOfItsOwnPairAndThenLapses() {
    SampleScenario mesh = SampleScenario.mesh(3, 1, true, SampleScenario.VOICE);
    AdaptiveReservation reservation =
        new AdaptiveReservation(
            new LossNetwork(mesh.network(), mesh.traffic()),
            ShortestPlan.of(mesh.network(), mesh.traffic()));
    for (int call = 0; call < 3000; call++) {
      reservation.record(call % 3, call % 30 == 0 || call % 6 == 1);
    }
    assertTrue(reservation.channels(0) > 0 && reservation.channels(1) > reservation.channels(0));
    assertEquals(0, reservation.channels(2));
    for (int call = 0; call < 3000; call++) {
      reservation.record(call % 3, false);
    }
    assertEquals(0, reservation.channels(1));
  }

  @Test
  void aSeedDecidesTheResult() {
    SampleScenario link = SampleScenario.link(10, 8);
    assertEquals(shortest(link, 1000, 7), shortest(link, 1000, 7));
    assertNotEquals(shortest(link, 1000, 7), shortest(link, 1000, 8));
  }

  private static void assertBlocksLess(Simulator.Result one, Simulator.Result other) {
    Estimate less = one.meanBlocking().get(0);
    Estimate more = other.meanBlocking().get(0);
    assertTrue(less.mean() + less.margin() < more.mean() - more.margin(), less + ", " + more);
  }

  private static void assertCovers(double truth, Estimate estimate) {
    assertEquals(truth, estimate.mean(), estimate.margin());
    assertTrue(estimate.margin() < 0.05 * truth, "the interval is narrow enough to tell");
  }

  private static Simulator.Result shortest(SampleScenario sample, long calls, long seed) {
    return new Simulator(sample.network(), sample.traffic()).shortest(runs(calls, seed));
  }

  private static Simulator.Runs runs(long calls, long seed) {
    return new Simulator.Runs(10, calls, seed, () -> {});
  }

  private static PlanPerformance model(SampleScenario sample) {
    return LossModel.evaluate(
        new LossNetwork(sample.network(), sample.traffic()),
        ShortestPlan.of(sample.network(), sample.traffic()));
  }
}
