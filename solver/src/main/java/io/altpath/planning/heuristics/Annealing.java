package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Figures;
import io.altpath.planning.traffic.Plan;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing in rounds of growing length, each an {@link AnnealingWalk} from the best plan
 * so far or, sometimes after a round in vain, from shortest paths. The schedule counts steps and
 * knows nothing of time, so a run can stop anywhere and be repeated. Only exact figures decide
 * which plan is best.
 */
final class Annealing implements Heuristic {
  private static final int FIRST_ROUND_STEPS = 200;
  private static final int MAX_ROUND_STEPS = 10_000;

  /** The temperature at the end of a round, as a share of that at its start. */
  private static final double COOLING = 0.02;

  /** While a rival runs, it takes this many steps for each one of the search. */
  private static final int RIVAL_STEPS = 4;

  private final LossNetwork network;
  private final PlanLimits limits;
  private final @Nullable Heuristic rival;
  private final SplittableRandom random;
  private final Consumer<Figures> onBetter;

  private PlanGoal goal;
  private Plan best;
  private Figures bestFigures;
  private AnnealingWalk walk;
  private int roundSteps = FIRST_ROUND_STEPS;
  private int stepsTaken;
  private double firstTemperature;
  private boolean roundGained;
  private long rivalSteps;

  /** How far inside the limits the rough model must stay for the exact one to agree. */
  private double margin = 2e-4;

  /**
   * Prepares a search.
   *
   * @param rival takes turns with the search, whose result is then no worse than the rival's
   */
  Annealing(
      LossNetwork network,
      Planner.Outcome start,
      PlanLimits limits,
      @Nullable Heuristic rival,
      long seed,
      Consumer<Figures> onBetter) {
    this.network = network;
    this.limits = limits;
    this.rival = rival;
    this.onBetter = onBetter;
    random = new SplittableRandom(seed);
    best = start.plan();
    bestFigures = start.figures();
    goal = new PlanGoal(network, limits, bestFigures);
    walk = new AnnealingWalk(network, goal, margin, best, random);
  }

  @Override
  public void run(Steps steps) {
    while (roundSteps == FIRST_ROUND_STEPS && !goal.isReached(bestFigures)) {
      step(steps);
    }
    if (rival != null && !goal.isReached(bestFigures)) {
      try {
        rival.run(sharedWithSearch(steps));
      } finally {
        matchRival(rival.best());
      }
    }
    while (!goal.isReached(bestFigures)) {
      step(steps);
    }
  }

  @Override
  public Plan best() {
    judgeWalk();
    return best;
  }

  private Steps sharedWithSearch(Steps steps) {
    return new Steps() {
      @Override
      public void count() {
        steps.count();
        if (++rivalSteps % RIVAL_STEPS == 0) {
          step(steps);
        }
      }

      @Override
      public void stopIfAsked() {
        steps.stopIfAsked();
      }
    };
  }

  private void step(Steps steps) {
    walk.step(firstTemperature * Math.pow(COOLING, (double) stepsTaken / roundSteps), steps);
    if (++stepsTaken == roundSteps) {
      judgeWalk();
      roundSteps = Math.min(MAX_ROUND_STEPS, roundSteps * 3 / 2);
      // The right temperature depends on the network and its load, so rounds try a wide range.
      firstTemperature = Math.pow(10, -random.nextDouble(0, 2)) / network.demands();
      beginWalk(roundGained || random.nextBoolean() ? best : afresh());
    } else if (roundSteps == FIRST_ROUND_STEPS && Integer.bitCount(stepsTaken) == 1) {
      // On a large network the first round may take all the time, and may be all that is needed.
      judgeWalk();
    }
    steps.count();
  }

  /** Long first paths can hold each other in place, so that no small change helps. */
  private Plan afresh() {
    return ShortestPlan.of(network.network(), network.traffic().demands());
  }

  private void beginWalk(Plan from) {
    walk = new AnnealingWalk(network, goal, margin, from, random);
    stepsTaken = 0;
    roundGained = false;
  }

  private void judgeWalk() {
    if (!walk.best().hasSamePaths(best)) {
      Figures exact = LossModel.evaluate(network, walk.best());
      if (walk.seemsWithinLimits() && goal.violation(exact, 0) > 0) {
        margin = Math.min(0.05, 2 * margin + Math.min(0.005, goal.violation(exact, 0)));
      }
      if (exact.converged() && goal.prefers(exact, bestFigures, 0, 0)) {
        keep(walk.best(), exact);
      }
    }
  }

  private void matchRival(Plan plan) {
    Figures exact = LossModel.evaluate(network, plan);
    if (exact.converged() && goal.violation(exact, 0) == 0) {
      judgeWalk();
      goal = new PlanGoal(network, limits, exact);
      if (goal.violation(bestFigures, 0) > 0) {
        keep(plan, exact);
      }
      beginWalk(best);
    }
  }

  private void keep(Plan plan, Figures exact) {
    best = plan;
    bestFigures = exact;
    roundGained = true;
    onBetter.accept(exact);
  }
}
