package io.altpath.planning.heuristics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.planning.simulation.Estimate;
import io.altpath.planning.simulation.Simulator;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.RandomScenarios;
import io.altpath.planning.traffic.SampleScenario;
import io.altpath.planning.traffic.Service;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MulticommodityFlowTest {
  private record Column(int demand, Service service, int[] path) {}

  @ParameterizedTest
  @ValueSource(doubles = {25, 60, 1000})
  void theBoundIsJustAboveTheOptimumOfTheLinearProgramme(double load) {
    for (int seed = 0; seed < 15; seed++) {
      LossNetwork network = pools(RandomScenarios.threeServices(seed, load));
      double optimum = simplexOptimum(network);
      double bound = MulticommodityFlow.bound(network, () -> false).orElseThrow();
      assertTrue(optimum < 0.99 * offeredQosRevenue(network), "capacity binds for seed " + seed);
      assertEquals(1.0005, bound / optimum, 0.0005 + 1e-9, "seed " + seed);
    }
  }

  @Test
  void whereAllFitsTheBoundIsTheOfferedRevenue() {
    LossNetwork network = pools(RandomScenarios.threeServices(1, 1));
    assertEquals(
        offeredQosRevenue(network),
        MulticommodityFlow.bound(network, () -> false).orElseThrow(),
        1e-9);
  }

  @Test
  void aStoppedRunGivesABoundWithinHalfAPercentOrNone() {
    LossNetwork network = pools(RandomScenarios.threeServices(2, 40));
    double optimum = simplexOptimum(network);
    assertEquals(OptionalDouble.empty(), MulticommodityFlow.bound(network, () -> true));
    for (int searches = 0; searches < 300; searches += 7) {
      AtomicInteger left = new AtomicInteger(searches);
      MulticommodityFlow.bound(network, () -> left.decrementAndGet() < 0)
          .ifPresent(bound -> assertEquals(1.0025, bound / optimum, 0.0025 + 1e-9));
    }
  }

  @Test
  void noPlanAndNoSimulatedRoutingEarnsMore() {
    for (int seed = 0; seed < 4; seed++) {
      SampleScenario sample = RandomScenarios.threeServices(seed, 100);
      Planner planner =
          new Planner(
              sample.network(),
              sample.traffic(),
              ShortestPlan.of(sample.network(), sample.traffic()),
              PlanLimits.NONE);
      double bound = planner.qosRevenueBound(() -> false).orElseThrow();
      for (PlanMethod method : PlanMethod.values()) {
        assertTrue(planner.run(method, 1, steps -> steps >= 50).figures().qosRevenue() <= bound);
      }
      Estimate adaptive =
          new Simulator(sample.network(), sample.traffic())
              .adaptive(new Simulator.Runs(2, 20_000, 1, () -> {}))
              .qosRevenue();
      assertTrue(adaptive.mean() <= bound);
    }
  }

  /** Solves the programme over every path, with flows in Erlangs. */
  private static double simplexOptimum(LossNetwork network) {
    List<Column> columns = new ArrayList<>();
    for (int d = 0; d < network.demands(); d++) {
      Service service = network.service(network.demand(d).service());
      if (!service.bestEffort()) {
        for (int[] path : RandomScenarios.paths(network.network(), service, network.demand(d))) {
          columns.add(new Column(d, service, path));
        }
      }
    }
    List<LinearConstraint> rows = new ArrayList<>();
    for (int d = 0; d < network.demands(); d++) {
      int demand = d;
      rows.add(
          atMost(
              network.demand(d).erlangs(), columns, column -> column.demand() == demand ? 1 : 0));
    }
    boolean shared = network.traffic().sharedCapacity();
    for (int arc = 0; arc < 2 * network.network().links().size(); arc += shared ? 2 : 1) {
      int own = arc;
      rows.add(
          atMost(
              network.network().state(arc).capacityBps(),
              columns,
              column ->
                  Arrays.stream(column.path()).anyMatch(a -> a == own || (shared && a == own + 1))
                      ? column.service().channels()
                      : 0));
    }
    double[] revenues =
        columns.stream().mapToDouble(column -> column.service().revenue()).toArray();
    return new SimplexSolver()
        .optimize(
            new LinearObjectiveFunction(revenues, 0),
            new LinearConstraintSet(rows),
            new NonNegativeConstraint(true),
            GoalType.MAXIMIZE)
        .getValue();
  }

  private static LinearConstraint atMost(
      double limit, List<Column> columns, ToDoubleFunction<Column> coefficient) {
    return new LinearConstraint(
        columns.stream().mapToDouble(coefficient).toArray(), Relationship.LEQ, limit);
  }

  private static double offeredQosRevenue(LossNetwork network) {
    double total = 0;
    for (Demand demand : network.traffic().demands()) {
      Service service = network.service(demand.service());
      total += service.bestEffort() ? 0 : service.revenue() * demand.erlangs();
    }
    return total;
  }

  private static LossNetwork pools(SampleScenario sample) {
    return new LossNetwork(sample.network(), sample.traffic());
  }
}
