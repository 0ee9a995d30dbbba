package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.Candidates;
import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Figures;
import io.altpath.planning.traffic.Plan;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * MODR-1, from section 4.2 of Martins, Craveirinha, Clímaco and Gomes, "On a bi-dimensional dynamic
 * alternative routing method" (2005). It gives new paths to ever fewer of the neediest demands at
 * once, and keeps any plan on the way that is no worse on both objectives. Each updating period
 * starts from the result of the last, until one gains nothing.
 *
 * <p>The paper leaves open from which pass on the threshold for removing second paths may fall.
 * Here it is from the second, as in the authors' later MOR-S2.
 */
public final class Modr implements Heuristic {
  /** A smaller fall in blocking, as a share, may be an error of the fixed point. */
  static final double LEAST_GAIN = 1e-3;

  private final LossNetwork network;
  private final Candidates candidates;
  private final Objectives objectives;
  private final LossModel model;
  private final ImpliedCosts costs;
  private final int[] demands;
  private Plan best;
  private Figures bestFigures;

  public Modr(LossNetwork network, Candidates candidates, Plan start) {
    this.network = network;
    this.candidates = candidates;
    objectives = new Objectives(network);
    model = new LossModel(network, Precision.ROUGH);
    costs = new ImpliedCosts(model);
    demands = IntStream.range(0, network.demands()).toArray();
    best = start;
    bestFigures = model.solve(start);
  }

  @Override
  public void run(Steps steps) {
    Figures before;
    do {
      before = bestFigures;
      runPeriod(best, steps);
    } while (objectives.loss(bestFigures) < objectives.loss(before) * (1 - LEAST_GAIN)
        || objectives.worst(bestFigures) < objectives.worst(before) * (1 - LEAST_GAIN));
  }

  private void runPeriod(Plan start, Steps steps) {
    for (int most = demands.length; most > 0; most--) {
      Plan plan = start.copy();
      double leastLoss = objectives.loss(model.solve(plan));
      for (int cycle = 0; cycle < 2; cycle++) {
        boolean removing = cycle == 1 && most < demands.length;
        int count = cycle == 0 ? most : demands.length;
        while (count > 0) {
          reroute(plan, count, removing ? Math.min(1, 0.1 * count) : 1);
          Figures figures = model.solve(plan);
          if (figures.converged() && objectives.isNoWorse(figures, bestFigures)) {
            best = plan.copy();
            bestFigures = figures;
          }
          if (objectives.loss(figures) < leastLoss * (1 - LEAST_GAIN)) {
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
   * Gives the neediest demands their best paths, all at the prices of the model's last solution.
   *
   * @param removal the value from which a second path does more harm than good
   */
  public void reroute(Plan plan, int count, double removal) {
    costs.solve(plan);
    Mmra mmra = new Mmra(model, costs);
    for (int d : mmra.neediest(plan, demands, count)) {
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
