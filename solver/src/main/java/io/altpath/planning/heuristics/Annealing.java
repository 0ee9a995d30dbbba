package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing in rounds of growing length, each an {@link AnnealingRound} from the best
 * plan so far or, sometimes after a round with no improvement, from shortest paths. The schedule
 * counts steps and knows nothing of time, so a run can stop anywhere and be repeated. Only exact
 * figures decide which plan is best.
 */
final class Annealing implements Heuristic {
  private static final int FIRST_ROUND_STEPS = 200;
  private static final int MAX_ROUND_STEPS = 10_000;

  /** The temperature at the end of a round, as a share of that at its start. */
  private static final double COOLING = 0.02;

  /** While the baseline heuristic runs, it takes this many steps for each one of the search. */
  private static final int BASELINE_STEPS = 4;

  /** With more demands than this, a flow loses little by rounding, and annealing alone is slow. */
  private static final int MIN_FLOW_DEMANDS = 10_000;

  private static final int FLOW_ITERATIONS = 10;

  private final LossNetwork network;
  private final PlanLimits limits;
  private final @Nullable Heuristic baseline;
  private final SplittableRandom random;
  private final Consumer<PlanPerformance> onImprovement;

  private PlanGoal goal;
  private Plan best;
  private PlanPerformance bestFigures;
  private AnnealingRound round;
  private int roundSteps = FIRST_ROUND_STEPS;
  private int stepsTaken;
  private double firstTemperature;
  private boolean roundImproved;
  private long baselineSteps;

  /** How far inside the limits the approximate model must stay for the exact one to agree. */
  private double margin = 2e-4;

  /**
   * Prepares a search.
   *
   * @param baseline a heuristic that takes turns with the search, whose result is then no worse
   *     than its own
   */
  Annealing(
      LossNetwork network,
      Planner.Outcome start,
      PlanLimits limits,
      @Nullable Heuristic baseline,
      long seed,
      Consumer<PlanPerformance> onImprovement) {
    this.network = network;
    this.limits = limits;
    this.baseline = baseline;
    this.onImprovement = onImprovement;
    random = new SplittableRandom(seed);
    best = start.plan();
    bestFigures = start.figures();
    goal = new PlanGoal(network, limits, bestFigures);
    round = new AnnealingRound(network, goal, margin, best, random);
  }

  @Override
  public void run(StepCounter steps) {
    // A start that was planned before is likely to beat the flow, and needs the time itself.
    if (network.demands() > MIN_FLOW_DEMANDS && best.hasSamePaths(shortestPlan())) {
      startFromFlow(steps);
    }
    while (roundSteps == FIRST_ROUND_STEPS && !goal.isReached(bestFigures)) {
      step(steps);
    }
    if (baseline != null && !goal.isReached(bestFigures)) {
      try {
        baseline.run(interleavedWithSearch(steps));
      } finally {
        requireNoWorseThan(baseline.best());
      }
    }
    while (!goal.isReached(bestFigures)) {
      step(steps);
    }
  }

  @Override
  public Plan best() {
    evaluateRoundBest();
    return best;
  }

  /** Tries the rounded multicommodity flow after each of its first iterations. */
  private void startFromFlow(StepCounter steps) {
    MulticommodityFlow flow = new MulticommodityFlow(network);
    Plan start = best;
    BooleanSupplier throwsIfStopped =
        () -> {
          steps.throwIfStopped();
          return false;
        };
    for (int i = 0;
        i < FLOW_ITERATIONS && !goal.isReached(bestFigures) && flow.iterate(throwsIfStopped);
        i++) {
      Plan plan = flow.rounded(start);
      PlanPerformance exact = LossModel.evaluate(network, plan);
      if (exact.converged() && goal.prefers(exact, bestFigures, 0, 0)) {
        setBest(plan, exact);
        beginRound(plan);
      }
      steps.count();
    }
  }

  private StepCounter interleavedWithSearch(StepCounter steps) {
    return new StepCounter() {
      @Override
      public void count() {
        steps.count();
        if (++baselineSteps % BASELINE_STEPS == 0) {
          step(steps);
        }
      }

      @Override
      public void throwIfStopped() {
        steps.throwIfStopped();
      }
    };
  }

  private void step(StepCounter steps) {
    round.step(firstTemperature * Math.pow(COOLING, (double) stepsTaken / roundSteps), steps);
    if (++stepsTaken == roundSteps) {
      evaluateRoundBest();
      roundSteps = Math.min(MAX_ROUND_STEPS, roundSteps * 3 / 2);
      // The right temperature depends on the network and its load, so rounds try a wide range.
      firstTemperature = Math.pow(10, -random.nextDouble(0, 2)) / network.demands();
      beginRound(roundImproved || random.nextBoolean() ? best : shortestPlan());
    } else if (roundSteps == FIRST_ROUND_STEPS && Integer.bitCount(stepsTaken) == 1) {
      // On a large network the first round may take all the time, and may be all that is needed.
      evaluateRoundBest();
    }
    steps.count();
  }

  /** A plan of long first paths can be a local optimum, so some rounds start afresh. */
  private Plan shortestPlan() {
    return ShortestPlan.of(network.network(), network.traffic());
  }

  private void beginRound(Plan from) {
    round = new AnnealingRound(network, goal, margin, from, random);
    stepsTaken = 0;
    roundImproved = false;
  }

  private void evaluateRoundBest() {
    if (!round.best().hasSamePaths(best)) {
      PlanPerformance exact = LossModel.evaluate(network, round.best());
      if (round.isApproximatelyWithinLimits() && goal.violation(exact, 0) > 0) {
        margin = Math.min(0.05, 2 * margin + Math.min(0.005, goal.violation(exact, 0)));
      }
      if (exact.converged() && goal.prefers(exact, bestFigures, 0, 0)) {
        setBest(round.best(), exact);
      }
    }
  }

  private void requireNoWorseThan(Plan plan) {
    PlanPerformance exact = LossModel.evaluate(network, plan);
    if (exact.converged() && goal.violation(exact, 0) == 0) {
      evaluateRoundBest();
      goal = new PlanGoal(network, limits, exact);
      if (goal.violation(bestFigures, 0) > 0) {
        setBest(plan, exact);
      }
      beginRound(best);
    }
  }

  private void setBest(Plan plan, PlanPerformance exact) {
    best = plan;
    bestFigures = exact;
    roundImproved = true;
    onImprovement.accept(exact);
  }
}
