package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.PlanPerformance;

/**
 * The objective function of the search: a score to lower, and a violation to bring to 0 before
 * that. Both are logarithmic, so 0.01 means about 1% at any load. Without limits from the operator,
 * the figures of a baseline plan are the limits. Immutable.
 */
final class PlanGoal {
  /** Blocking below this is not worth a change of route. */
  static final double NEGLIGIBLE_BLOCKING = 1e-6;

  /** How much 1% off the worst blocking counts, against 1% off the loss. */
  private static final double WORST_BLOCKING_WEIGHT = 0.25;

  /** Revenue moves by far smaller shares than blocking does. */
  private static final double FLOOR_SCALE = 10;

  /** A limit enters the gradient when it is this near. */
  private static final double SMOOTHING_WIDTH = 0.03;

  /** Of several figures near the greatest, each counts in proportion to this power of itself. */
  private static final int SMOOTH_MAX_EXPONENT = 8;

  private final LossNetwork network;
  private final PlanObjectives objectives;
  private final PlanLimits limits;
  private final double worstBlockingWeight;
  private final double maxLoss;
  private final double maxWorst;

  PlanGoal(LossNetwork network, PlanLimits limits, PlanPerformance baseline) {
    this.network = network;
    this.limits = limits;
    objectives = new PlanObjectives(network);
    // For one service, a cap already says how much the worst blocking matters.
    worstBlockingWeight =
        objectives.hasOneService() && limits.hasCap() ? 1e-3 : WORST_BLOCKING_WEIGHT;
    boolean unlimited = limits.equals(PlanLimits.NONE);
    maxLoss = unlimited ? objectives.loss(baseline) : Double.POSITIVE_INFINITY;
    maxWorst = unlimited ? objectives.worst(baseline) : Double.POSITIVE_INFINITY;
  }

  double score(PlanPerformance figures) {
    return Math.log(objectives.loss(figures) + NEGLIGIBLE_BLOCKING)
        + worstBlockingWeight * Math.log(objectives.worst(figures) + NEGLIGIBLE_BLOCKING)
        + (objectives.hasSecondLevel() ? objectives.bestEffortLoss(figures) : 0);
  }

  /** Whether so little is lost that no plan could be usefully better. */
  boolean isReached(PlanPerformance figures) {
    return violation(figures, 0) == 0
        && Math.max(objectives.worst(figures), objectives.bestEffortLoss(figures))
            < NEGLIGIBLE_BLOCKING;
  }

  /** Adds up by how much the limits are missed, after tightening each by a margin. */
  double violation(PlanPerformance figures, double margin) {
    double total =
        Math.max(0, excess(objectives.loss(figures), maxLoss) + margin)
            + Math.max(0, excess(objectives.worst(figures), maxWorst) + margin)
            + Math.max(0, shortfall(figures) + margin);
    if (limits.hasCap()) {
      double safe = limits.maxWorstBlocking() * (1 - margin) - NEGLIGIBLE_BLOCKING * margin;
      for (int d = 0; d < network.demands(); d++) {
        if (figures.blocking(d) > safe && objectives.isFirstLevel(network.demand(d).service())) {
          total += Math.max(0, excess(figures.blocking(d), limits.maxWorstBlocking()) + margin);
        }
      }
    }
    return total;
  }

  /** Whether a plan is nearer the limits than another, or as near with a score lower by a gain. */
  boolean prefers(PlanPerformance one, PlanPerformance other, double margin, double gain) {
    double mine = violation(one, margin);
    double theirs = violation(other, margin);
    if (mine > 0 || theirs > 0) {
      return mine == 0 || mine < theirs * (1 - gain);
    }
    return score(one) < score(other) + Math.log1p(-gain);
  }

  /**
   * Returns, for each demand, by how much one more carried Erlang would lower the score plus {@code
   * penalty} times the violation. Maxima and limits are smoothed, so that they count before they
   * bind.
   */
  double[] values(PlanPerformance figures, double penalty) {
    double loss = objectives.loss(figures);
    double worst = objectives.worst(figures);
    double perLoss =
        (1 + penalty * smoothedStep(excess(loss, maxLoss))) / (loss + NEGLIGIBLE_BLOCKING);
    double perWorst =
        (worstBlockingWeight + penalty * smoothedStep(excess(worst, maxWorst)))
            / (worst + NEGLIGIBLE_BLOCKING);
    double perRevenue =
        penalty
            * smoothedStep(shortfall(figures))
            * FLOOR_SCALE
            / Math.max(NEGLIGIBLE_BLOCKING, limits.minBestEffortRevenue());
    double[] values = sharesOfWorst(figures, worst);
    for (int d = 0; d < values.length; d++) {
      int service = network.demand(d).service();
      double erlangs = network.demand(d).erlangs();
      boolean firstLevel = objectives.isFirstLevel(service);
      values[d] *= perWorst / erlangs;
      values[d] += objectives.shareOfErlang(service) * (firstLevel ? perLoss : 1);
      if (network.service(service).bestEffort()) {
        values[d] += perRevenue * network.service(service).revenue();
      }
      if (firstLevel && limits.hasCap()) {
        double over = excess(figures.blocking(d), limits.maxWorstBlocking());
        values[d] +=
            penalty * smoothedStep(over) / (figures.blocking(d) + NEGLIGIBLE_BLOCKING) / erlangs;
      }
    }
    return values;
  }

  /** Returns how much each demand's blocking counts in the smoothed worst. They add up to 1. */
  private double[] sharesOfWorst(PlanPerformance figures, double worst) {
    double[] shares = new double[network.demands()];
    double total = Double.MIN_NORMAL;
    for (int d = 0; d < shares.length; d++) {
      int s = network.demand(d).service();
      if (objectives.isFirstLevel(s)) {
        boolean alone = objectives.hasOneService();
        double figure = alone ? figures.blocking(d) : figures.meanBlocking(s);
        double part = alone ? 1 : network.demand(d).erlangs() / network.offeredErlangs(s);
        shares[d] =
            part
                * Math.pow(
                    (figure + NEGLIGIBLE_BLOCKING) / (worst + NEGLIGIBLE_BLOCKING),
                    SMOOTH_MAX_EXPONENT);
        total += shares[d];
      }
    }
    for (int d = 0; d < shares.length; d++) {
      shares[d] /= total;
    }
    return shares;
  }

  private double shortfall(PlanPerformance figures) {
    return limits.hasFloor()
        ? FLOOR_SCALE * (1 - figures.bestEffortRevenue() / limits.minBestEffortRevenue())
        : Double.NEGATIVE_INFINITY;
  }

  private static double excess(double blocking, double limit) {
    return Math.log((blocking + NEGLIGIBLE_BLOCKING) / (limit + NEGLIGIBLE_BLOCKING));
  }

  private static double smoothedStep(double excess) {
    return Math.max(0, Math.min(1, 1 + excess / SMOOTHING_WIDTH));
  }
}
