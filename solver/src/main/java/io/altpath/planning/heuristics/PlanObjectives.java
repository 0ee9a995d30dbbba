package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.PlanPerformance;
import java.util.stream.IntStream;

/**
 * The objectives of planning, as shares to minimise. The first level is {@link #loss} and {@link
 * #worst}. Where only best-effort calls are offered, they take the place of the QoS services.
 */
final class PlanObjectives {
  private final LossNetwork network;
  private final boolean[] firstLevel;
  private final boolean oneService;
  private final double firstLevelRevenue;
  private final double secondLevelRevenue;

  PlanObjectives(LossNetwork network) {
    this.network = network;
    int[] offered =
        IntStream.range(0, network.services()).filter(s -> network.offeredErlangs(s) > 0).toArray();
    boolean anyQos = IntStream.of(offered).anyMatch(s -> !network.service(s).bestEffort());
    oneService = offered.length == 1;
    firstLevel = new boolean[network.services()];
    for (int s : offered) {
      firstLevel[s] = !anyQos || !network.service(s).bestEffort();
    }
    firstLevelRevenue =
        IntStream.of(offered).filter(s -> firstLevel[s]).mapToDouble(this::offeredRevenue).sum();
    secondLevelRevenue =
        IntStream.of(offered).filter(s -> !firstLevel[s]).mapToDouble(this::offeredRevenue).sum();
  }

  boolean hasOneService() {
    return oneService;
  }

  boolean isFirstLevel(int service) {
    return firstLevel[service];
  }

  /** Returns the share of QoS revenue that is lost. For one service, that is its mean blocking. */
  double loss(PlanPerformance figures) {
    return loss(figures, true);
  }

  private double loss(PlanPerformance figures, boolean ofFirstLevel) {
    double total = 0;
    for (int s = 0; s < firstLevel.length; s++) {
      if (firstLevel[s] == ofFirstLevel && network.offeredErlangs(s) > 0) {
        total += figures.meanBlocking(s) * network.offeredErlangs(s) * shareOfErlang(s);
      }
    }
    return total;
  }

  /** Returns the share of best-effort revenue that is lost. */
  double bestEffortLoss(PlanPerformance figures) {
    return loss(figures, secondLevelRevenue == 0);
  }

  /** Returns the share of its level's revenue that one Erlang of an offered service stands for. */
  double shareOfErlang(int service) {
    return network.service(service).revenue()
        / (firstLevel[service] ? firstLevelRevenue : secondLevelRevenue);
  }

  boolean hasSecondLevel() {
    return secondLevelRevenue > 0;
  }

  /** Returns the worst blocking of a demand for one service, else the worst mean of a QoS one. */
  double worst(PlanPerformance figures) {
    double worst = 0;
    for (int s = 0; s < firstLevel.length; s++) {
      if (firstLevel[s]) {
        worst = Math.max(worst, oneService ? figures.worstBlocking(s) : figures.meanBlocking(s));
      }
    }
    return worst;
  }

  /** Whether one plan is at least as good as another on both first-level objectives. */
  boolean isNoWorse(PlanPerformance one, PlanPerformance other) {
    return loss(one) <= loss(other) && worst(one) <= worst(other);
  }

  private double offeredRevenue(int service) {
    return network.service(service).revenue() * network.offeredErlangs(service);
  }
}
