package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Figures;
import io.altpath.planning.traffic.Plan;
import java.util.SplittableRandom;

/**
 * One round of simulated annealing on the rough model. A step changes a batch of demands and solves
 * the model once. The batch grows while the forecasts come true and shrinks when they do not: it is
 * one demand on a small network, and hundreds on a large one.
 */
final class AnnealingWalk {
  private static final int MAX_BATCH = 500;

  /** With up to this many demands, nearly all moves are blind. */
  private static final double FEW_DEMANDS = 16;

  private static final double PENALTY_STEP = 1.02;

  private final LossNetwork network;
  private final PlanGoal goal;
  private final double margin;
  private final SplittableRandom random;
  private final Moves moves;
  private final LossModel model;
  private final ImpliedCosts costs;
  private final double mostBatch;

  private Plan plan;
  private Figures figures;
  private double[] blocking;
  private Plan best;
  private Figures bestFigures;
  private double batch;

  /** The price of missing a limit. It rises while one is missed, and falls while none is. */
  private double penalty = 1;

  /** Starts a walk that stays within the goal's limits by a margin. */
  AnnealingWalk(
      LossNetwork network, PlanGoal goal, double margin, Plan start, SplittableRandom random) {
    this.network = network;
    this.goal = goal;
    this.margin = margin;
    this.random = random;
    moves = new Moves(network, random);
    model = new LossModel(network, Precision.ROUGH);
    costs = new ImpliedCosts(model);
    mostBatch = Math.min(MAX_BATCH, 1 + network.demands() / 16.0);
    batch = Math.max(1, mostBatch / 4);
    plan = start;
    figures = model.solve(start);
    blocking = model.blocking();
    best = start;
    bestFigures = figures;
  }

  void step(double temperature, Steps steps) {
    Plan trial = plan.copy();
    boolean blind = random.nextDouble() < Math.min(0.9, FEW_DEMANDS / network.demands());
    double expectedRise = 0;
    if (blind) {
      moves.blind(trial);
    } else {
      expectedRise = moves.guided(trial, forecast(), (int) batch, temperature, steps);
    }
    Figures tried = model.solve(trial);
    // Guided moves have passed the test on their forecast, and answer only for its error.
    double allowedRise = Math.max(0, expectedRise) + temperature * random.nextExponential();
    boolean accepted = tried.converged() && energy(tried) - energy(figures) <= allowedRise;
    if (tried.converged() && goal.prefers(tried, bestFigures, margin, 0)) {
      best = trial;
      bestFigures = tried;
    }
    if (accepted) {
      plan = trial;
      figures = tried;
      blocking = model.blocking();
    } else {
      model.startFrom(blocking);
    }
    if (!blind) {
      batch = Math.max(1, Math.min(mostBatch, batch * (accepted ? 1.25 : 0.7)));
    }
    boolean missing = goal.violation(figures, margin) > 0;
    penalty =
        Math.max(0.01, Math.min(100, missing ? penalty * PENALTY_STEP : penalty / PENALTY_STEP));
  }

  Plan best() {
    return best;
  }

  /** Whether the rough model puts the best plan within the limits. */
  boolean seemsWithinLimits() {
    return goal.violation(bestFigures, margin) == 0;
  }

  private Forecast forecast() {
    double[] values = goal.values(model.solve(plan), penalty);
    costs.solve(plan, values);
    return new Forecast(model, costs, values);
  }

  private double energy(Figures of) {
    return goal.score(of) + penalty * goal.violation(of, margin);
  }
}
