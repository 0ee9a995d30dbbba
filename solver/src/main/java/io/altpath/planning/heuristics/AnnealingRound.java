package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import java.util.SplittableRandom;

/**
 * One round of simulated annealing on the approximate loss model. A step changes a batch of demands
 * and solves the model once. The batch grows while steps are accepted and shrinks when they are
 * not: it is one demand on a small network, and hundreds on a large one.
 */
final class AnnealingRound {
  private static final int MAX_BATCH = 500;

  /** With up to this many demands, nearly all moves are unguided. */
  private static final double FEW_DEMANDS = 16;

  private static final double PENALTY_STEP = 1.02;

  private final LossNetwork network;
  private final PlanGoal goal;
  private final double margin;
  private final SplittableRandom random;
  private final MoveGenerator moves;
  private final LossModel model;
  private final ImpliedCosts costs;
  private final double maxBatch;

  private Plan plan;
  private PlanPerformance figures;
  private double[] blocking;
  private Plan best;
  private PlanPerformance bestFigures;
  private double batch;

  /** The weight of violating a limit. It rises while one is violated, and falls while none is. */
  private double penalty = 1;

  /** Starts a walk that stays within the goal's limits by a margin. */
  AnnealingRound(
      LossNetwork network, PlanGoal goal, double margin, Plan start, SplittableRandom random) {
    this.network = network;
    this.goal = goal;
    this.margin = margin;
    this.random = random;
    moves = new MoveGenerator(network, random);
    model = new LossModel(network, Precision.APPROXIMATE);
    costs = new ImpliedCosts(model);
    maxBatch = Math.min(MAX_BATCH, 1 + network.demands() / 16.0);
    batch = Math.max(1, maxBatch / 4);
    plan = start;
    figures = model.solve(start);
    blocking = model.blocking();
    best = start;
    bestFigures = figures;
  }

  void step(double temperature, StepCounter steps) {
    Plan trial = plan.copy();
    boolean unguided = random.nextDouble() < Math.min(0.9, FEW_DEMANDS / network.demands());
    double expectedRise = 0;
    if (unguided) {
      moves.unguided(trial);
    } else {
      expectedRise = moves.guided(trial, estimator(), (int) batch, temperature, steps);
    }
    PlanPerformance tried = model.solve(trial);
    // Guided moves have passed the test on their estimate, so only its error is tested here.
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
    if (!unguided) {
      batch = Math.max(1, Math.min(maxBatch, batch * (accepted ? 1.25 : 0.7)));
    }
    boolean violated = goal.violation(figures, margin) > 0;
    penalty =
        Math.max(0.01, Math.min(100, violated ? penalty * PENALTY_STEP : penalty / PENALTY_STEP));
  }

  Plan best() {
    return best;
  }

  /** Whether the approximate model puts the best plan within the limits. */
  boolean isApproximatelyWithinLimits() {
    return goal.violation(bestFigures, margin) == 0;
  }

  private MoveEstimator estimator() {
    double[] values = goal.values(model.solve(plan), penalty);
    costs.solve(plan, values);
    return new MoveEstimator(model, costs, values);
  }

  private double energy(PlanPerformance of) {
    return goal.score(of) + penalty * goal.violation(of, margin);
  }
}
