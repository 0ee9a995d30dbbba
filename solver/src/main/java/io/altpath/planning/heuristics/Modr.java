package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * MODR-1, from section 4.2 of Martins, Craveirinha, Clímaco and Gomes, "On a bi-dimensional dynamic
 * alternative routing method" (2005). It gives new paths to ever fewer demands at once, those of
 * least ξ, and keeps any plan on the way that is no worse on both objectives. Each updating period
 * starts from the result of the last, until one gains nothing.
 *
 * <p>The paper leaves open from which pass on the threshold for removing second paths may fall.
 * Here it is from the second, as in the authors' later MOR-S2.
 */
public final class Modr implements Heuristic {
  /** A smaller fall in blocking, as a share, may be an error of the fixed point. */
  static final double MIN_GAIN = 1e-3;

  private final LossNetwork network;
  private final CandidatePaths candidates;
  private final PlanObjectives objectives;
  private final LossModel model;
  private final ImpliedCosts costs;
  private final int[] demands;
  private Plan best;
  private PlanPerformance bestFigures;

  public Modr(LossNetwork network, CandidatePaths candidates, Plan start) {
    this.network = network;
    this.candidates = candidates;
    objectives = new PlanObjectives(network);
    model = new LossModel(network, Precision.APPROXIMATE);
    costs = new ImpliedCosts(model);
    demands = IntStream.range(0, network.demands()).toArray();
    best = start;
    bestFigures = model.solve(start);
  }

  @Override
  public void run(StepCounter steps) {
    PlanPerformance before;
    do {
      before = bestFigures;
      runPeriod(best, steps);
    } while (objectives.loss(bestFigures) < objectives.loss(before) * (1 - MIN_GAIN)
        || objectives.worst(bestFigures) < objectives.worst(before) * (1 - MIN_GAIN));
  }

  private void runPeriod(Plan start, StepCounter steps) {
    for (int maxCount = demands.length; maxCount > 0; maxCount--) {
      Plan plan = start.copy();
      double leastLoss = objectives.loss(model.solve(plan));
      for (int cycle = 0; cycle < 2; cycle++) {
        boolean removing = cycle == 1 && maxCount < demands.length;
        int count = cycle == 0 ? maxCount : demands.length;
        while (count > 0) {
          reroute(plan, count, removing ? Math.min(1, 0.1 * count) : 1);
          PlanPerformance figures = model.solve(plan);
          if (figures.converged() && objectives.isNoWorse(figures, bestFigures)) {
            best = plan.copy();
            bestFigures = figures;
          }
          if (objectives.loss(figures) < leastLoss * (1 - MIN_GAIN)) {
            leastLoss = objectives.loss(figures);
          } else {
            count--;
          }
          steps.count();
        }
      }
    }
  }

  @Override
  public Plan best() {
    return best;
  }

  /**
   * Gives the demands of least ξ their best paths, all at the prices of the model's last solution.
   *
   * @param removal the threshold of alternative path removal: a second path of this value is
   *     dropped
   */
  public void reroute(Plan plan, int count, double removal) {
    costs.solve(plan);
    Mmra mmra = new Mmra(model, costs);
    for (int d : mmra.leastXi(plan, demands, count)) {
      int service = network.demand(d).service();
      double revenue = network.service(service).revenue();
      ToDoubleFunction<int[]> value =
          path -> (mmra.cost(path, service) / revenue + mmra.loss(path, service)) / 2;
      int[][] paths = candidates.of(d);
      if (paths.length > 0) {
        boolean direct = paths[0].length == 1;
        int[] first = mmra.choose(paths, service, path -> !direct || path.length == 1, value);
        int[] second = mmra.choose(paths, service, path -> !Plan.shareLink(path, first), value);
        plan.set(d, first, value.applyAsDouble(second) < removal ? second : Plan.NO_PATH);
      }
    }
  }
}
