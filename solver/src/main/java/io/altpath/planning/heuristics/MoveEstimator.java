package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LinkBlocking;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.teletraffic.Precision;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * Estimates the change in score from rerouting one demand, from the links that it leaves and joins
 * alone. Their blocking is recomputed, and implied costs stand in for the effects beyond them. A
 * move that is committed changes the loads that later moves see, so that demands do not all move to
 * one cheap link.
 */
final class MoveEstimator {
  private final LossNetwork network;
  private final LinkBlocking link;
  private final double[] values;
  private final double[] offered;
  private final double[] blocking;
  private final double[] prices;

  /** The value of an Erlang offered to each cell, net of its costs on other links. */
  private final double[] netValues;

  private final double[] committedOffered;
  private final double[] committedBlocking;
  private final IntArrayList touchedPools = new IntArrayList();

  /**
   * Starts from a solved model and its costs.
   *
   * @param values of a carried Erlang of each demand, as the costs were solved for
   */
  MoveEstimator(LossModel model, ImpliedCosts costs, double[] values) {
    this.values = values;
    network = model.network();
    link = network.linkBlocking(Precision.APPROXIMATE);
    offered = model.offered();
    blocking = model.blocking();
    committedOffered = offered.clone();
    committedBlocking = blocking.clone();
    double[] meanValues = new double[network.services()];
    for (int d = 0; d < values.length; d++) {
      Demand demand = network.demand(d);
      meanValues[demand.service()] +=
          values[d] * demand.erlangs() / network.offeredErlangs(demand.service());
    }
    prices = new double[offered.length];
    netValues = new double[offered.length];
    Arrays.setAll(prices, cell -> Math.max(0, costs.cost(cell)));
    Arrays.setAll(
        netValues,
        cell ->
            offered[cell] > 1e-6
                ? costs.blockingSensitivity(cell) / offered[cell]
                : meanValues[cell % meanValues.length]);
  }

  /** Returns what an arc costs a demand and all others, as a share of the value of its calls. */
  double price(int demand, int arc) {
    int cell = network.cell(arc, network.demand(demand).service());
    return prices[cell] / values[demand] + blocking[cell];
  }

  /**
   * Tries a move and returns the predicted rise in the score. Call {@link #commit} or {@link
   * #rollBack}.
   */
  double move(Plan plan, int d, int[] first, int[] second) {
    Demand demand = network.demand(d);
    int s = demand.service();
    double overflow = demand.erlangs() * lost(plan.first(d), s);
    double lostBefore = overflow * lost(plan.second(d), s);
    double rise = offer(plan.first(d), s, -demand.erlangs()) + offer(plan.second(d), s, -overflow);
    rise += offer(first, s, demand.erlangs());
    overflow = demand.erlangs() * lost(first, s);
    rise += offer(second, s, overflow);
    return rise + values[d] * (overflow * lost(second, s) - lostBefore);
  }

  void commit() {
    copyTouched(offered, committedOffered, blocking, committedBlocking);
  }

  void rollBack() {
    copyTouched(committedOffered, offered, committedBlocking, blocking);
  }

  private double lost(int[] path, int service) {
    return 1 - network.passing(path, service, blocking);
  }

  /**
   * Adds traffic to a path, or takes it off, and returns the value that other traffic there loses.
   */
  private double offer(int[] path, int service, double erlangs) {
    double carried = erlangs * network.passing(path, service, blocking);
    double displacedValue = 0;
    for (int arc : path) {
      int pool = network.pool(arc);
      int cell = network.cell(arc, service);
      double before = offered[cell];
      double after = Math.max(0, before + carried / (1 - blocking[cell]));
      double others = Math.min(before, after);
      displacedValue -= lostValue(pool, cell, others);
      offered[cell] = after;
      link.compute(network.channels(pool), offered, blocking, pool * network.services());
      displacedValue += lostValue(pool, cell, others);
      touchedPools.addInt(pool);
    }
    return displacedValue;
  }

  private double lostValue(int pool, int ownCell, double othersErlangs) {
    double total = 0;
    for (int cell = pool * network.services(); cell < (pool + 1) * network.services(); cell++) {
      total += netValues[cell] * (cell == ownCell ? othersErlangs : offered[cell]) * blocking[cell];
    }
    return total;
  }

  private void copyTouched(double[] loads, double[] loadsTo, double[] losses, double[] lossesTo) {
    int services = network.services();
    for (int i = 0; i < touchedPools.size(); i++) {
      int offset = touchedPools.getInt(i) * services;
      System.arraycopy(loads, offset, loadsTo, offset, services);
      System.arraycopy(losses, offset, lossesTo, offset, services);
    }
    touchedPools.clear();
  }
}
