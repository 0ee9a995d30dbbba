package io.altpath.planning.teletraffic;

import io.altpath.planning.traffic.Plan;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Kelly's implied costs: what the rest of the network loses when a link accepts one more call. They
 * follow equations 3.1 to 3.4 and 3.10 to 3.14 of Craveirinha, Girão-Silva, Clímaco and Martins, "A
 * hierarchical multiobjective routing model for MPLS networks with two service classes".
 *
 * <p>Every method works on the model's last solution, which must be that of the plan given. For the
 * model's thread.
 */
public final class ImpliedCosts {
  /** The part of a call's revenue that each class's costs account for. */
  public static final double CLASS_SHARE = 0.5;

  private final LossModel model;
  private final LossNetwork network;
  private final LinkBlocking link;
  private final FixedPoint fixedPoint;
  private final double[] costs;
  private final double[] blockingSensitivities;

  /** For each service, the rise in every cell's blocking when its pool loses room for one call. */
  private final double[][] blockingIncreases;

  public ImpliedCosts(LossModel model) {
    this.model = model;
    network = model.network();
    link = network.linkBlocking(model.precision);
    fixedPoint = new FixedPoint(network.cells(), model.precision);
    costs = new double[network.cells()];
    blockingSensitivities = new double[network.cells()];
    blockingIncreases = new double[network.services()][network.cells()];
  }

  /** Finds the costs in total revenue. */
  public void solve(Plan plan) {
    solve(plan, revenues(1), service -> true);
  }

  /** Finds the costs when a carried Erlang of each demand has the value given. */
  public void solve(Plan plan, double[] values) {
    solve(plan, values, service -> true);
  }

  private void solve(Plan plan, double[] values, IntPredicate counted) {
    computeBlockingIncreases();
    fixedPoint.solve(costs, image -> substitute(plan, values, counted, image));
  }

  /** Finds the costs to the QoS services alone, or to the best-effort services alone. */
  public void solveForClass(Plan plan, boolean bestEffort) {
    solve(plan, revenues(CLASS_SHARE), s -> network.service(s).bestEffort() == bestEffort);
  }

  /** Returns the cost of a call in a {@link LossNetwork#cell}. */
  public double cost(int cell) {
    return costs[cell];
  }

  /** Returns the cost of a call along a path. */
  public double cost(int[] path, int service) {
    double total = 0;
    for (int arc : path) {
      total += costs[network.cell(arc, service)];
    }
    return total;
  }

  /** Returns the value that is lost for each unit by which a cell's blocking rises. */
  public double blockingSensitivity(int cell) {
    return blockingSensitivities[cell];
  }

  private double[] revenues(double share) {
    double[] values = new double[network.demands()];
    Arrays.setAll(values, d -> share * network.service(network.demand(d).service()).revenue());
    return values;
  }

  private void computeBlockingIncreases() {
    int services = network.services();
    double[] full = new double[network.cells()];
    for (int pool = 0; pool < network.pools(); pool++) {
      int offset = pool * services;
      link.compute(network.channels(pool), model.offered, full, offset);
      for (int u = 0; u < services; u++) {
        long left = Math.max(0, network.channels(pool) - network.width(u));
        link.compute(left, model.offered, blockingIncreases[u], offset);
        for (int cell = offset; cell < offset + services; cell++) {
          blockingIncreases[u][cell] -= full[cell];
        }
      }
    }
  }

  private void substitute(Plan plan, double[] values, IntPredicate counted, double[] image) {
    Arrays.fill(blockingSensitivities, 0);
    for (int d = 0; d < values.length; d++) {
      int service = network.demand(d).service();
      if (counted.test(service)) {
        double erlangs = network.demand(d).erlangs();
        double first = model.firstPassing[d];
        double second = model.secondPassing[d];
        double secondSurplus = values[d] - cost(plan.second(d), service);
        double firstSurplus = values[d] - cost(plan.first(d), service) - second * secondSurplus;
        addSensitivities(plan.first(d), service, erlangs * first, firstSurplus);
        addSensitivities(plan.second(d), service, erlangs * (1 - first) * second, secondSurplus);
      }
    }
    for (int cell = 0; cell < blockingSensitivities.length; cell++) {
      blockingSensitivities[cell] /= 1 - model.blocking[cell];
    }
    int services = network.services();
    for (int offset = 0; offset < image.length; offset += services) {
      for (int u = 0; u < services; u++) {
        double cost = 0;
        for (int cell = offset; cell < offset + services; cell++) {
          cost += blockingIncreases[u][cell] * blockingSensitivities[cell];
        }
        image[offset + u] = cost;
      }
    }
  }

  private void addSensitivities(int[] path, int service, double carried, double surplus) {
    for (int arc : path) {
      int cell = network.cell(arc, service);
      blockingSensitivities[cell] += carried * (surplus + costs[cell]);
    }
  }
}
