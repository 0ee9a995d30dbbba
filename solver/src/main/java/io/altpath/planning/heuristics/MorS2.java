package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.planning.traffic.Service;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * MOR-S2, from appendices C and D of Craveirinha, Girão-Silva, Clímaco and Martins, "A hierarchical
 * multiobjective routing model for MPLS networks with two service classes" (2007). It improves one
 * service at a time, QoS before best effort and wide calls before narrow, and keeps a plan only if
 * that service and both first-level objectives gain.
 */
final class MorS2 implements Heuristic {
  private static final double REMOVAL_BLOCKING = 0.1;
  private static final double REMOVAL_LOSS = -Math.log(0.7);

  private final LossNetwork network;
  private final CandidatePaths candidates;
  private final PlanObjectives objectives;
  private final LossModel model;
  private final ImpliedCosts costs;
  private Plan best;
  private PlanPerformance bestFigures;

  MorS2(LossNetwork network, CandidatePaths candidates, Plan start) {
    this.network = network;
    this.candidates = candidates;
    objectives = new PlanObjectives(network);
    model = new LossModel(network, Precision.APPROXIMATE);
    costs = new ImpliedCosts(model);
    best = withInitialPathRemoval(start, model.solve(start));
    bestFigures = model.solve(best);
  }

  @Override
  public void run(StepCounter steps) {
    for (int service : servicesInOrder()) {
      int[] demands = demandsOf(service);
      Plan start = best;
      pass(start, service, demands, demands.length, false, steps);
      pass(start, service, demands, demands.length, true, steps);
      pass(start, service, demands, demands.length - 1, true, steps);
    }
  }

  @Override
  public Plan best() {
    return best;
  }

  private void pass(
      Plan start, int service, int[] demands, int maxCount, boolean removing, StepCounter steps) {
    Plan plan = start.copy();
    double leastLoss = serviceLoss(model.solve(plan), service);
    for (int cycle = 0; cycle < 2; cycle++) {
      int count = cycle == 0 ? maxCount : demands.length;
      while (count > 0) {
        costs.solveForClass(plan, network.service(service).bestEffort());
        Mmra mmra = new Mmra(model, costs);
        for (int d : mmra.leastXi(plan, demands, count)) {
          reroute(plan, d, mmra, removing ? Math.min(1, 0.1 * count) : 1);
        }
        PlanPerformance figures = model.solve(plan);
        if (isImprovement(figures, service)) {
          best = plan.copy();
          bestFigures = figures;
        }
        if (serviceLoss(figures, service) < leastLoss * (1 - Modr.MIN_GAIN)) {
          leastLoss = serviceLoss(figures, service);
        } else {
          count--;
        }
        steps.count();
      }
    }
  }

  private void reroute(Plan plan, int demand, Mmra mmra, double removal) {
    int[][] paths = candidates.of(demand);
    if (paths.length == 0) {
      return;
    }
    int s = network.demand(demand).service();
    Service service = network.service(s);
    int fewest = paths[0].length;
    boolean shortestOnly = !service.bestEffort() && (service.realTime() || fewest == 1);
    ToDoubleFunction<int[]> cost = path -> mmra.cost(path, s);
    int[] first = mmra.choose(paths, s, path -> !shortestOnly || path.length == fewest, cost);
    Predicate<int[]> removed =
        path ->
            mmra.cost(path, s) > ImpliedCosts.CLASS_SHARE * service.revenue() * removal
                && mmra.loss(path, s) > REMOVAL_LOSS * removal;
    Predicate<int[]> allowed = path -> !Plan.shareLink(path, first) && !removed.test(path);
    plan.set(demand, first, mmra.choose(paths, s, allowed, cost));
  }

  private boolean isImprovement(PlanPerformance figures, int service) {
    return figures.converged()
        && serviceLoss(figures, service) < serviceLoss(bestFigures, service)
        && (network.service(service).bestEffort()
            || figures.worstBlocking(service) < bestFigures.worstBlocking(service))
        && objectives.isNoWorse(figures, bestFigures);
  }

  private double serviceLoss(PlanPerformance figures, int service) {
    return network.service(service).bestEffort()
        ? objectives.bestEffortLoss(figures)
        : figures.meanBlocking(service);
  }

  /** Equation 4.8: a demand that blocks more than its service's average loses its second path. */
  private Plan withInitialPathRemoval(Plan start, PlanPerformance figures) {
    Plan plan = start.copy();
    for (int service = 0; service < network.services(); service++) {
      int[] demands = demandsOf(service);
      double average = Arrays.stream(demands).mapToDouble(figures::blocking).average().orElse(0);
      for (int d : demands) {
        if (figures.blocking(d) > Math.min(average, REMOVAL_BLOCKING)) {
          plan.set(d, plan.first(d), Plan.NO_PATH);
        }
      }
    }
    return plan;
  }

  private int[] demandsOf(int service) {
    return IntStream.range(0, network.demands())
        .filter(d -> network.demand(d).service() == service)
        .toArray();
  }

  private List<Integer> servicesInOrder() {
    return IntStream.range(0, network.services())
        .boxed()
        .sorted(
            Comparator.<Integer, Boolean>comparing(s -> network.service(s).bestEffort())
                .thenComparingInt(s -> -network.width(s)))
        .toList();
  }
}
