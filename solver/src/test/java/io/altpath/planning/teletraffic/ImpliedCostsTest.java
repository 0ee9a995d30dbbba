package io.altpath.planning.teletraffic;

import static io.altpath.planning.traffic.SampleScenario.DATA;
import static io.altpath.planning.traffic.SampleScenario.VIDEO;
import static io.altpath.planning.traffic.SampleScenario.VOICE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.planning.traffic.SampleScenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Checks equations 3.5 and 3.16 of Craveirinha, Girão-Silva, Clímaco and Martins. */
class ImpliedCostsTest {
  private static final double STEP_ERLANGS = 0.005;

  @Test
  void costsOfOneServicePredictTheSlopeOfRevenue() {
    assertPredictsTotalRevenue(SampleScenario.mesh(5, 1, true, VOICE));
  }

  @Test
  void costsOfSeveralServicesPredictTheSlopeOfRevenue() {
    assertPredictsTotalRevenue(SampleScenario.mesh(4, 2, false, VOICE, VIDEO, DATA));
  }

  /** Equation 3.16 leaves out what comes back by way of the other class, so it is not exact. */
  @Test
  void costsOfAClassRoughlyPredictTheSlopeOfItsOwnRevenue() {
    for (boolean bestEffort : new boolean[] {false, true}) {
      SampleScenario sample = SampleScenario.mesh(4, 3, true, VOICE, VIDEO, DATA);
      Plan plan = alternativeRouting(sample);
      LossModel model = solved(sample, plan);
      ImpliedCosts costs = new ImpliedCosts(model);
      costs.solveForClass(plan, bestEffort);
      ToDoubleFunction<PlanPerformance> revenue =
          bestEffort ? PlanPerformance::bestEffortRevenue : PlanPerformance::qosRevenue;
      for (int d = 0; d < model.network().demands(); d++) {
        var service = model.network().service(model.network().demand(d).service());
        if (service.bestEffort() == bestEffort) {
          double share = ImpliedCosts.CLASS_SHARE;
          assertEquals(
              share * slope(sample, plan, d, revenue),
              predicted(model, costs, plan, d, share * service.revenue()),
              0.05 * service.revenue());
        }
      }
    }
  }

  private static void assertPredictsTotalRevenue(SampleScenario sample) {
    Plan plan = alternativeRouting(sample);
    LossModel model = solved(sample, plan);
    ImpliedCosts costs = new ImpliedCosts(model);
    costs.solve(plan);
    double dearest = 0;
    for (int d = 0; d < model.network().demands(); d++) {
      int service = model.network().demand(d).service();
      double revenue = model.network().service(service).revenue();
      assertEquals(
          slope(sample, plan, d, figures -> figures.qosRevenue() + figures.bestEffortRevenue()),
          predicted(model, costs, plan, d, revenue),
          1e-4);
      dearest = Math.max(dearest, costs.cost(plan.first(d), service) / revenue);
    }
    assertTrue(dearest > 0.3, "the network is loaded enough for costs to matter");
  }

  private static double predicted(
      LossModel model, ImpliedCosts costs, Plan plan, int d, double revenue) {
    int service = model.network().demand(d).service();
    double first = model.network().passing(plan.first(d), service, model.blocking());
    double second = model.network().passing(plan.second(d), service, model.blocking());
    return first * (revenue - costs.cost(plan.first(d), service))
        + (1 - first) * second * (revenue - costs.cost(plan.second(d), service));
  }

  private static double slope(
      SampleScenario sample, Plan plan, int d, ToDoubleFunction<PlanPerformance> revenue) {
    return (revenue.applyAsDouble(withMore(sample, plan, d, STEP_ERLANGS))
            - revenue.applyAsDouble(withMore(sample, plan, d, -STEP_ERLANGS)))
        / (2 * STEP_ERLANGS);
  }

  private static PlanPerformance withMore(SampleScenario sample, Plan plan, int d, double erlangs) {
    List<Demand> demands = new ArrayList<>(sample.traffic().demands());
    Demand old = demands.get(d);
    demands.set(
        d, new Demand(old.source(), old.destination(), old.service(), old.erlangs() + erlangs));
    return LossModel.evaluate(
        new LossNetwork(sample.network(), sample.traffic().withDemands(demands)), plan);
  }

  private static LossModel solved(SampleScenario sample, Plan plan) {
    var model = new LossModel(new LossNetwork(sample.network(), sample.traffic()), Precision.EXACT);
    assertTrue(model.solve(plan).converged());
    return model;
  }

  /** Mixes direct paths with an overflow, without one, and as the overflow of a longer path. */
  private static Plan alternativeRouting(SampleScenario sample) {
    List<Demand> demands = sample.traffic().demands();
    Plan plan = new Plan(demands.size());
    for (int d = 0; d < demands.size(); d++) {
      int from = demands.get(d).source();
      int to = demands.get(d).destination();
      int[] direct = sample.path(from, to);
      int[] detour = sample.path(from, from > 0 ? 0 : to == 1 ? 2 : 1, to);
      plan.set(d, d % 4 == 3 ? detour : direct, d % 4 == 3 ? direct : detour);
      if (d % 4 == 2) {
        plan.set(d, direct, Plan.NO_PATH);
      }
    }
    return plan;
  }
}
