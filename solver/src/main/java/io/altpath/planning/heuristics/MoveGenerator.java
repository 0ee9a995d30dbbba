package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** The neighbourhood of simulated annealing: random changes to the paths of one demand. */
final class MoveGenerator {
  private static final int ATTEMPTS = 20;

  private final LossNetwork network;
  private final SplittableRandom random;
  private final LeastPricePathSearch cheapest;

  // The last proposal.
  private int[] first = Plan.NO_PATH;
  private int[] second = Plan.NO_PATH;

  MoveGenerator(LossNetwork network, SplittableRandom random) {
    this.network = network;
    this.random = random;
    cheapest = new LeastPricePathSearch(network.network());
  }

  /** Changes some demand with no regard to prices, which mislead when demands are large. */
  void unguided(Plan plan) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      int demand = random.nextInt(network.demands());
      if (propose(plan, demand, arc -> 1)) {
        plan.set(demand, first, second);
        return;
      }
    }
  }

  /**
   * Proposes cheap paths for random demands, and takes those whose estimate passes the Metropolis
   * test. Stops after {@code count} moves, or when few are to be found.
   *
   * @return the predicted rise in the score
   */
  double guided(
      Plan plan, MoveEstimator estimator, int count, double temperature, StepCounter steps) {
    double total = 0;
    int made = 0;
    for (int attempt = 0; attempt < ATTEMPTS * count && made < count; attempt++) {
      steps.throwIfStopped();
      int demand = random.nextInt(network.demands());
      double perHop = Math.pow(10, -random.nextDouble(1, 4));
      if (propose(plan, demand, arc -> perHop + estimator.price(demand, arc))) {
        double rise = estimator.move(plan, demand, first, second);
        if (rise < temperature * random.nextExponential() - 1e-9) {
          estimator.commit();
          plan.set(demand, first, second);
          total += rise;
          made++;
        } else {
          estimator.rollBack();
        }
      }
    }
    return total;
  }

  /** Returns whether the proposal differs from the plan. */
  private boolean propose(Plan plan, int d, IntToDoubleFunction price) {
    first = plan.first(d);
    second = plan.second(d);
    switch (random.nextInt(8)) {
      case 0 -> second = Plan.NO_PATH;
      case 1 -> {
        int[] other = second.length > 0 ? second : find(d, first, price);
        second = second.length > 0 ? first : Plan.NO_PATH;
        first = other;
      }
      case 2, 3 -> {
        first = find(d, Plan.NO_PATH, price);
        second = Plan.shareLink(first, second) ? Plan.NO_PATH : second;
      }
      case 4 -> {
        first = find(d, Plan.NO_PATH, price);
        second = find(d, first, price);
      }
      default -> second = find(d, first, price);
    }
    return first.length > 0
        && !(Arrays.equals(first, plan.first(d)) && Arrays.equals(second, plan.second(d)));
  }

  /** Perturbs the prices, so that any path that is nearly the cheapest may be found. */
  private int[] find(int d, int[] avoided, IntToDoubleFunction price) {
    Demand demand = network.demand(d);
    return cheapest.find(
        demand,
        network.service(demand.service()),
        avoided,
        arc -> price.applyAsDouble(arc) * (0.1 + random.nextDouble()));
  }
}
