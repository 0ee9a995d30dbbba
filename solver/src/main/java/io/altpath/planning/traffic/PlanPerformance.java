package io.altpath.planning.traffic;

/** A plan's blocking and revenue by the loss model. Immutable. */
public final class PlanPerformance {
  private final Traffic traffic;
  private final double[] blocking;
  private final double[] offeredErlangs;
  private final double[] lostErlangs;
  private final double[] worstBlocking;
  private final double[] carriedBps;
  private final boolean converged;

  /**
   * Sums up the blocking of each demand, and keeps both arrays.
   *
   * @param carriedBps the mean load of each pool of channels
   */
  public PlanPerformance(
      Traffic traffic, double[] blocking, double[] carriedBps, boolean converged) {
    this.traffic = traffic;
    this.blocking = blocking;
    this.carriedBps = carriedBps;
    this.converged = converged;
    offeredErlangs = new double[traffic.services().size()];
    lostErlangs = new double[offeredErlangs.length];
    worstBlocking = new double[offeredErlangs.length];
    for (int d = 0; d < blocking.length; d++) {
      Demand demand = traffic.demands().get(d);
      offeredErlangs[demand.service()] += demand.erlangs();
      lostErlangs[demand.service()] += demand.erlangs() * blocking[d];
      if (blocking[d] > worstBlocking[demand.service()]) {
        worstBlocking[demand.service()] = blocking[d];
      }
    }
  }

  /** Returns the share of a demand's calls that find room on neither path. */
  public double blocking(int demand) {
    return blocking[demand];
  }

  public double offeredErlangs(int service) {
    return offeredErlangs[service];
  }

  /** Returns the share of a service's offered calls that are lost. */
  public double meanBlocking(int service) {
    return lostErlangs[service] == 0 ? 0 : lostErlangs[service] / offeredErlangs[service];
  }

  /** Returns the highest blocking of a service's demands. */
  public double worstBlocking(int service) {
    return worstBlocking[service];
  }

  /** Returns the mean bandwidth of the calls in progress in a pool of channels. */
  public double carriedBps(int pool) {
    return carriedBps[pool];
  }

  public double qosRevenue() {
    return revenue(false);
  }

  public double bestEffortRevenue() {
    return revenue(true);
  }

  /** Whether the fixed point was reached; if not, the figures are those of the last iteration. */
  public boolean converged() {
    return converged;
  }

  private double revenue(boolean bestEffort) {
    double total = 0;
    for (int s = 0; s < lostErlangs.length; s++) {
      Service service = traffic.services().get(s);
      if (service.bestEffort() == bestEffort) {
        total += service.revenue() * (offeredErlangs[s] - lostErlangs[s]);
      }
    }
    return total;
  }
}
