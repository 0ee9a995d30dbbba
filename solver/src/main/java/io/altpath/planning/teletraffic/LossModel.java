package io.altpath.planning.teletraffic;

import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.PlanPerformance;
import java.util.Arrays;

/**
 * The reduced-load approximation. Links block independently, and each is offered the traffic of its
 * paths, thinned by the blocking of their other links; a second path is offered what the first
 * loses. Each solution starts from the one before, which suits a search. For one thread.
 */
public final class LossModel {
  private final LossNetwork network;
  private final LinkBlocking link;
  private final FixedPoint fixedPoint;

  final double[] blocking;
  final double[] offered;
  final double[] firstPassing;
  final double[] secondPassing;
  final Precision precision;

  public LossModel(LossNetwork network, Precision precision) {
    this.network = network;
    this.precision = precision;
    link = network.linkBlocking(precision);
    fixedPoint = new FixedPoint(network.cells(), precision);
    blocking = new double[network.cells()];
    offered = new double[network.cells()];
    firstPassing = new double[network.demands()];
    secondPassing = new double[network.demands()];
  }

  /**
   * Returns a plan's exact figures. Alternative routing can have several fixed points; this is the
   * one reached from an empty network.
   */
  public static PlanPerformance evaluate(LossNetwork network, Plan plan) {
    return exactFor(network, plan).solve(plan);
  }

  /** Returns an exact model whose next solution of a plan is that of {@link #evaluate}. */
  public static LossModel exactFor(LossNetwork network, Plan plan) {
    LossModel approximate = new LossModel(network, Precision.APPROXIMATE);
    approximate.solve(plan);
    LossModel exact = new LossModel(network, Precision.EXACT);
    exact.startFrom(approximate.blocking);
    return exact;
  }

  public LossNetwork network() {
    return network;
  }

  public PlanPerformance solve(Plan plan) {
    boolean converged = fixedPoint.solve(blocking, image -> substitute(plan, image));
    double[] lost = new double[network.demands()];
    for (int d = 0; d < lost.length; d++) {
      lost[d] = (1 - firstPassing[d]) * (1 - secondPassing[d]);
    }
    return new PlanPerformance(network.traffic(), lost, carriedBps(), converged);
  }

  private double[] carriedBps() {
    double[] carried = new double[network.pools()];
    for (int s = 0; s < network.services(); s++) {
      double callBps =
          (double) network.service(s).channels() * (double) network.traffic().channelBps();
      for (int pool = 0; pool < carried.length; pool++) {
        int cell = pool * network.services() + s;
        carried[pool] += offered[cell] * (1 - blocking[cell]) * callBps;
      }
    }
    return carried;
  }

  /** Returns a copy of the last solution's blocking, by {@link LossNetwork#cell}. */
  public double[] blocking() {
    return blocking.clone();
  }

  /** Returns a copy of the last solution's reduced loads in Erlangs, by cell. */
  public double[] offered() {
    return offered.clone();
  }

  /** Makes the next solution start from an earlier {@link #blocking()}. */
  public void startFrom(double[] earlier) {
    System.arraycopy(earlier, 0, blocking, 0, blocking.length);
  }

  private void substitute(Plan plan, double[] image) {
    Arrays.fill(offered, 0);
    for (int d = 0; d < firstPassing.length; d++) {
      Demand demand = network.demand(d);
      firstPassing[d] = carry(plan.first(d), demand.service(), demand.erlangs());
      double overflow = demand.erlangs() * (1 - firstPassing[d]);
      secondPassing[d] = carry(plan.second(d), demand.service(), overflow);
    }
    for (int cell = 0; cell < offered.length; cell++) {
      offered[cell] /= 1 - blocking[cell];
    }
    for (int pool = 0; pool < network.pools(); pool++) {
      link.compute(network.channels(pool), offered, image, pool * network.services());
    }
  }

  /** Adds what a path carries to each of its links, and returns the share that passes. */
  private double carry(int[] path, int service, double erlangs) {
    double passing = network.passing(path, service, blocking);
    for (int arc : path) {
      offered[network.cell(arc, service)] += erlangs * passing;
    }
    return passing;
  }
}
