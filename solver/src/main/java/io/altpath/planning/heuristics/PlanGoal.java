package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Figures;

/**
 * What the search steers by: a score to lower, and a violation to bring to 0 before that. Both are
 * logarithmic, so 0.01 means about 1% at any load. Without limits from the operator, the figures of
 * a rival plan are the limits. Immutable.
 */
final class PlanGoal {
  /** Blocking below this is not worth a change of route. */
  private static final double NEGLIGIBLE = 1e-6;

  /** How much 1% off the worst blocking counts, against 1% off the loss. */
  private static final double FAIRNESS = 0.25;

  /** Revenue moves by far smaller shares than blocking does. */
  private static final double FLOOR_SCALE = 10;

  /** A limit begins to steer when it is this near. */
  private static final double NEAR = 0.03;

  /** Of several figures near the greatest, each steers in proportion to this power of itself. */
  private static final int SHARPNESS = 8;

  private final LossNetwork network;
  private final Objectives objectives;
  private final PlanLimits limits;
  private final double fairness;
  private final double maxLoss;
  private final double maxWorst;

  PlanGoal(LossNetwork network, PlanLimits limits, Figures rival) {
    this.network = network;
    this.limits = limits;
    objectives = new Objectives(network);
    // For one service, a cap already says how much the worst blocking matters.
    fairness = objectives.hasOneService() && limits.hasCap() ? 1e-3 : FAIRNESS;
    boolean unlimited = limits.equals(PlanLimits.NONE);
    maxLoss = unlimited ? objectives.loss(rival) : Double.POSITIVE_INFINITY;
    maxWorst = unlimited ? objectives.worst(rival) : Double.POSITIVE_INFINITY;
  }

  double score(Figures figures) {
    return Math.log(objectives.loss(figures) + NEGLIGIBLE)
        + fairness * Math.log(objectives.worst(figures) + NEGLIGIBLE)
        + (objectives.hasSecondLevel() ? objectives.bestEffortLoss(figures) : 0);
  }

  /** Whether so little is lost that no plan could be usefully better. */
  boolean isReached(Figures figures) {
    return violation(figures, 0) == 0
        && Math.max(objectives.worst(figures), objectives.bestEffortLoss(figures)) < NEGLIGIBLE;
  }

  /** Adds up by how much the limits are missed, after tightening each by a margin. */
  double violation(Figures figures, double margin) {
    double total =
        Math.max(0, excess(objectives.loss(figures), maxLoss) + margin)
            + Math.max(0, excess(objectives.worst(figures), maxWorst) + margin)
            + Math.max(0, shortfall(figures) + margin);
    if (limits.hasCap()) {
      double safe = limits.maxWorstBlocking() * (1 - margin) - NEGLIGIBLE * margin;
      for (int d = 0; d < network.demands(); d++) {
        if (figures.blocking(d) > safe && objectives.isFirstLevel(network.demand(d).service())) {
          total += Math.max(0, excess(figures.blocking(d), limits.maxWorstBlocking()) + margin);
        }
      }
    }
    return total;
  }

  /** Whether a plan is nearer the limits than another, or as near with a score lower by a gain. */
  boolean prefers(Figures one, Figures other, double margin, double gain) {
    double mine = violation(one, margin);
    double theirs = violation(other, margin);
    if (mine > 0 || theirs > 0) {
      return mine == 0 || mine < theirs * (1 - gain);
    }
    return score(one) < score(other) + Math.log1p(-gain);
  }

  /**
   * Returns, for each demand, by how much one more carried Erlang would lower the score plus {@code
   * penalty} times the violation. Maxima and limits are smoothed, to steer before they bite.
   */
  double[] values(Figures figures, double penalty) {
    double loss = objectives.loss(figures);
    double worst = objectives.worst(figures);
    double perLoss = (1 + penalty * nearness(excess(loss, maxLoss))) / (loss + NEGLIGIBLE);
    double perWorst =
        (fairness + penalty * nearness(excess(worst, maxWorst))) / (worst + NEGLIGIBLE);
    double perRevenue =
        penalty
            * nearness(shortfall(figures))
            * FLOOR_SCALE
            / Math.max(NEGLIGIBLE, limits.minBestEffortRevenue());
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
        values[d] += penalty * nearness(over) / (figures.blocking(d) + NEGLIGIBLE) / erlangs;
      }
    }
    return values;
  }

  /** Returns how much each demand's blocking counts in the smoothed worst. They add up to 1. */
  private double[] sharesOfWorst(Figures figures, double worst) {
    double[] shares = new double[network.demands()];
    double total = Double.MIN_NORMAL;
    for (int d = 0; d < shares.length; d++) {
      int s = network.demand(d).service();
      if (objectives.isFirstLevel(s)) {
        boolean alone = objectives.hasOneService();
        double figure = alone ? figures.blocking(d) : figures.meanBlocking(s);
        double part = alone ? 1 : network.demand(d).erlangs() / network.offeredErlangs(s);
        shares[d] = part * Math.pow((figure + NEGLIGIBLE) / (worst + NEGLIGIBLE), SHARPNESS);
        total += shares[d];
      }
    }
    for (int d = 0; d < shares.length; d++) {
      shares[d] /= total;
    }
    return shares;
  }

  private double shortfall(Figures figures) {
    return limits.hasFloor()
        ? FLOOR_SCALE * (1 - figures.bestEffortRevenue() / limits.minBestEffortRevenue())
        : Double.NEGATIVE_INFINITY;
  }

  private static double excess(double blocking, double most) {
    return Math.log((blocking + NEGLIGIBLE) / (most + NEGLIGIBLE));
  }

  private static double nearness(double excess) {
    return Math.max(0, Math.min(1, 1 + excess / NEAR));
  }
}
