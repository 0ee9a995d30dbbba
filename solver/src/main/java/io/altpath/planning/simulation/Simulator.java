package io.altpath.planning.simulation;

import io.altpath.graph.Network;
import io.altpath.planning.heuristics.ShortestPlan;
import io.altpath.planning.teletraffic.CandidatePaths;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.Traffic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures blocking by simulating calls. Unlike the loss model, it assumes neither that links are
 * independent nor that overflow is Poisson. Runs on the calling thread; a seed gives one result.
 */
public final class Simulator {
  /** The warm-up, in the longest holding time. An empty network is then within 0.1% of full. */
  private static final double WARM_UP_HOLDINGS = 7;

  private static final long MIN_DEFAULT_CALLS = 200_000;

  /** How many of its shortest paths a call may try, under the least-loaded routings. */
  private static final int CANDIDATES = 8;

  private final LossNetwork network;
  private final CandidatePaths candidates;

  /** What was measured, with the services in their order. */
  public record Result(
      Estimate qosRevenue,
      Estimate bestEffortRevenue,
      List<Estimate> meanBlocking,
      List<Estimate> worstBlocking) {}

  /**
   * How long to simulate.
   *
   * @param replications independent histories; two or more
   * @param calls measured in each, after its warm-up
   * @param afterEach called as each replication ends
   */
  public record Runs(int replications, long calls, long seed, Runnable afterEach) {}

  /** Takes traffic with at least one demand. */
  public Simulator(Network topology, Traffic traffic) {
    network = new LossNetwork(topology, traffic);
    candidates = new CandidatePaths(network, CANDIDATES, () -> false);
  }

  /** Simulates calls that try a plan's first path, then its second. */
  public Result planned(Plan plan, Runs runs) {
    return run(() -> CallRouter.planned(network, plan), runs);
  }

  /** Simulates calls that try only the direct link, or else the widest path of fewest hops. */
  public Result shortest(Runs runs) {
    return planned(shortestPlan(), runs);
  }

  /**
   * Simulates least-loaded alternative routing with trunk reservation: a call that finds its
   * shortest path full takes whichever of the next few has the most room.
   *
   * @param reserve the share of each link, rounded up to channels, that such a call must leave idle
   */
  public Result leastLoaded(double reserve, Runs runs) {
    long[] reserved = new long[network.pools()];
    Arrays.setAll(reserved, pool -> (long) Math.ceil(reserve * network.channels(pool) - 1e-9));
    CallRouter router =
        CallRouter.leastLoaded(network, shortestPlan(), candidates, pool -> reserved[pool]);
    return run(() -> router, runs);
  }

  /** Simulates least-loaded routing whose trunk reservation follows each pair's recent blocking. */
  public Result adaptive(Runs runs) {
    Plan shortest = shortestPlan();
    return run(() -> CallRouter.adaptive(network, shortest, candidates), runs);
  }

  /** Returns how many calls arrive, uncounted, while each replication fills up. */
  public long warmUpCalls() {
    double perSecond = 0;
    double longestS = 0;
    for (int s = 0; s < network.services(); s++) {
      if (network.offeredErlangs(s) > 0) {
        perSecond += network.offeredErlangs(s) / network.service(s).holdingS();
        longestS = Math.max(longestS, network.service(s).holdingS());
      }
    }
    return (long) Math.ceil(WARM_UP_HOLDINGS * longestS * perSecond);
  }

  /** Returns a length of replication that spans several of the longest calls. */
  public long defaultCalls() {
    return Math.max(MIN_DEFAULT_CALLS, warmUpCalls());
  }

  private Plan shortestPlan() {
    return ShortestPlan.of(network.network(), network.traffic());
  }

  private Result run(Supplier<CallRouter> routers, Runs runs) {
    SplittableRandom seeds = new SplittableRandom(runs.seed());
    List<SampleStatistics> demands = observations(network.demands());
    List<SampleStatistics> services = observations(network.services());
    SampleStatistics qosRevenue = new SampleStatistics();
    SampleStatistics bestEffortRevenue = new SampleStatistics();
    for (int i = 0; i < runs.replications(); i++) {
      Replication replication = new Replication(network, routers.get(), seeds.split());
      replication.simulate(Math.max(warmUpCalls(), runs.calls() / 20));
      replication.simulate(runs.calls());
      double[] blocking = record(replication, demands, services);
      qosRevenue.add(revenue(blocking, false));
      bestEffortRevenue.add(revenue(blocking, true));
      runs.afterEach().run();
    }
    return new Result(
        qosRevenue.estimate(),
        bestEffortRevenue.estimate(),
        services.stream().map(SampleStatistics::estimate).toList(),
        IntStream.range(0, network.services()).mapToObj(s -> worst(demands, s)).toList());
  }

  /** Adds a replication's blocking to the observations, and returns that of each service. */
  private double[] record(
      Replication replication, List<SampleStatistics> demands, List<SampleStatistics> services) {
    double[] offered = new double[network.services()];
    double[] blocking = new double[network.services()];
    for (int d = 0; d < network.demands(); d++) {
      if (replication.offered[d] > 0) {
        demands.get(d).add((double) replication.lost[d] / replication.offered[d]);
        offered[network.demand(d).service()] += (double) replication.offered[d];
        blocking[network.demand(d).service()] += (double) replication.lost[d];
      }
    }
    for (int s = 0; s < blocking.length; s++) {
      if (offered[s] > 0) {
        blocking[s] /= offered[s];
        services.get(s).add(blocking[s]);
      }
    }
    return blocking;
  }

  private double revenue(double[] blocking, boolean bestEffort) {
    return IntStream.range(0, blocking.length)
        .filter(s -> network.service(s).bestEffort() == bestEffort)
        .mapToDouble(
            s -> network.service(s).revenue() * network.offeredErlangs(s) * (1 - blocking[s]))
        .sum();
  }

  private Estimate worst(List<SampleStatistics> demands, int service) {
    return IntStream.range(0, network.demands())
        .filter(d -> network.demand(d).service() == service)
        .mapToObj(demands::get)
        .max(Comparator.comparingDouble(SampleStatistics::mean))
        .orElseGet(SampleStatistics::new)
        .estimate();
  }

  private static List<SampleStatistics> observations(int count) {
    return Stream.generate(SampleStatistics::new).limit(count).toList();
  }
}
