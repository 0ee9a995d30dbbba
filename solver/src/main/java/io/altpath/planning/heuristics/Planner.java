package io.altpath.planning.heuristics;

import io.altpath.graph.Network;
import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.planning.traffic.Traffic;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Improves one starting plan. The same seed and number of steps give the same result. */
public final class Planner {
  /**
   * Above these numbers of demands the papers' methods need minutes, since their work grows with
   * the cube and the square of it. A search then does not wait for them.
   */
  private static final int MAX_MODR_DEMANDS = 250;

  private static final int MAX_MOR_S2_DEMANDS = 2000;

  private final LossNetwork network;
  private final PlanLimits limits;
  private final Outcome start;

  /**
   * A plan with its exact figures.
   *
   * @param steps how many trial plans were evaluated to find it
   * @param finished whether the method ended by itself, before it was told to stop
   */
  public record Outcome(Plan plan, PlanPerformance figures, long steps, boolean finished) {}

  /** Evaluates a starting plan, which must have a usable first path for each demand. */
  public Planner(Network topology, Traffic traffic, Plan start, PlanLimits limits) {
    network = new LossNetwork(topology, traffic);
    this.limits = limits;
    this.start = new Outcome(start, LossModel.evaluate(network, start), 0, true);
  }

  public LossNetwork network() {
    return network;
  }

  public Outcome start() {
    return start;
  }

  /** Runs a method on the calling thread until it ends or the monitor stops it. */
  public Outcome run(PlanMethod method, long seed, PlanMonitor monitor) {
    if (method == PlanMethod.NONE || network.demands() == 0) {
      return start;
    }
    CountingSteps steps = new CountingSteps(monitor);
    CandidatePaths candidates = new CandidatePaths(network, Mmra.CANDIDATES, steps::shouldStop);
    Heuristic heuristic =
        switch (method) {
          case MODR -> new Modr(network, candidates, start.plan());
          case MOR_S2 -> new MorS2(network, candidates, start.plan());
          default ->
              new Annealing(network, start, limits, baseline(candidates), seed, monitor::improved);
        };
    boolean finished = steps.run(heuristic);
    Plan plan = heuristic.best();
    PlanPerformance figures = LossModel.evaluate(network, plan);
    if (method != PlanMethod.SEARCH
        && !new PlanObjectives(network).isNoWorse(figures, start.figures())) {
      return new Outcome(start.plan(), start.figures(), steps.done, finished);
    }
    Outcome found = new Outcome(plan, figures, steps.done, finished);
    return method == PlanMethod.SEARCH ? withFewerHops(found) : found;
  }

  /**
   * Removes the detours and second paths that gain nothing. No demand's blocking rises by as much
   * as one in a million, and the limits that were met still are.
   */
  public Outcome withFewerHops(Outcome outcome) {
    Plan shortest = ShortestPlan.of(network.network(), network.traffic());
    if (outcome.plan().hops() == shortest.hops()) {
      return outcome;
    }
    LossModel model = LossModel.exactFor(network, outcome.plan());
    model.solve(outcome.plan());
    // Changes that are each negligible can add up; then the next attempt allows less.
    for (double share : new double[] {1, 0.1, 0.001}) {
      Plan plan =
          new PathShortening(model, share * PlanGoal.NEGLIGIBLE_BLOCKING)
              .shorten(outcome.plan(), shortest);
      if (plan.hasSamePaths(outcome.plan())) {
        break;
      }
      PlanPerformance figures = LossModel.evaluate(network, plan);
      if (figures.converged()
          && blocksNoMore(figures, outcome.figures())
          && (meetsLimits(figures) || !meetsLimits(outcome.figures()))) {
        return new Outcome(plan, figures, outcome.steps(), outcome.finished());
      }
    }
    return outcome;
  }

  /**
   * Returns the most QoS revenue that any routing could earn, to within 0.5% above the optimum of
   * the {@link MulticommodityFlow multicommodity flow}; or nothing, if it was stopped before that.
   */
  public OptionalDouble qosRevenueBound(BooleanSupplier stopped) {
    return MulticommodityFlow.bound(network, stopped);
  }

  /**
   * Whether a plan is worth changing to from the start: it is nearer the limits, or within them and
   * better by about the share {@code gain}, and by one in a million for some demand.
   */
  public boolean isWorthChangingTo(Outcome outcome, double gain) {
    if (meetsLimits(start.figures()) && blocksNoMore(start.figures(), outcome.figures())) {
      return false;
    }
    return new PlanGoal(network, limits, start.figures())
        .prefers(outcome.figures(), start.figures(), 0, gain);
  }

  /** Returns the figure that a cap applies to: the highest blocking of a QoS demand. */
  public double worstBlocking(PlanPerformance figures) {
    return IntStream.range(0, network.services())
        .filter(new PlanObjectives(network)::isFirstLevel)
        .mapToDouble(figures::worstBlocking)
        .max()
        .orElse(0);
  }

  private boolean blocksNoMore(PlanPerformance one, PlanPerformance other) {
    return IntStream.range(0, network.demands())
        .allMatch(d -> one.blocking(d) < other.blocking(d) + PlanGoal.NEGLIGIBLE_BLOCKING);
  }

  private boolean meetsLimits(PlanPerformance figures) {
    return worstBlocking(figures) <= limits.maxWorstBlocking()
        && figures.bestEffortRevenue() >= limits.minBestEffortRevenue();
  }

  private @Nullable Heuristic baseline(CandidatePaths candidates) {
    boolean oneService = new PlanObjectives(network).hasOneService();
    if (!limits.equals(PlanLimits.NONE)
        || network.demands() > (oneService ? MAX_MODR_DEMANDS : MAX_MOR_S2_DEMANDS)) {
      return null;
    }
    return oneService
        ? new Modr(network, candidates, start.plan())
        : new MorS2(network, candidates, start.plan());
  }

  /** Counts a heuristic's steps, and stops it when the monitor says so. */
  private static final class CountingSteps implements StepCounter {
    private final PlanMonitor monitor;
    private long done;

    CountingSteps(PlanMonitor monitor) {
      this.monitor = monitor;
    }

    boolean shouldStop() {
      return monitor.shouldStop(done);
    }

    boolean run(Heuristic heuristic) {
      try {
        throwIfStopped();
        heuristic.run(this);
        return true;
      } catch (CancellationException stopped) {
        return false;
      }
    }

    @Override
    public void count() {
      done++;
      throwIfStopped();
    }

    @Override
    public void throwIfStopped() {
      if (shouldStop()) {
        throw new CancellationException();
      }
    }
  }
}
