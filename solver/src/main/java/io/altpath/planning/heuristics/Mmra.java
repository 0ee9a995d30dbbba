package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.ImpliedCosts;
import io.altpath.planning.teletraffic.LossModel;
import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The choice of one demand's path that both papers share, at one state of the network. Its two
 * metrics are implied cost and blocking, and the bounds of its priority regions follow the load
 * (equations 21 to 26 of Martins, Craveirinha, Clímaco and Gomes).
 */
public final class Mmra {
  /** How many paths of fewest hops are considered. That is every path in the papers' networks. */
  public static final int CANDIDATES = 24;

  private static final int LAST_REGION = 4;

  private final LossNetwork network;
  private final ImpliedCosts costs;
  private final double[] blocking;
  private final double[] linkLosses;
  private final Bounds[] costBounds;
  private final Bounds[] lossBounds;

  /** The requested and acceptable values of a metric, for one hop. */
  private record Bounds(double requested, double acceptable) {
    static Bounds around(DoubleSummaryStatistics links) {
      double margin = (links.getAverage() - links.getMin()) / 2;
      return new Bounds(links.getAverage() - margin, links.getAverage() + margin);
    }
  }

  /** Takes the last solution of the model and of the costs, which must not change while in use. */
  Mmra(LossModel model, ImpliedCosts costs) {
    this.costs = costs;
    network = model.network();
    blocking = model.blocking();
    linkLosses = Arrays.stream(blocking).map(Mmra::additive).toArray();
    costBounds = new Bounds[network.services()];
    lossBounds = new Bounds[network.services()];
    for (int s = 0; s < network.services(); s++) {
      costBounds[s] = Bounds.around(cells(s).mapToDouble(costs::cost).summaryStatistics());
      Bounds loss = Bounds.around(cells(s).mapToDouble(c -> blocking[c]).summaryStatistics());
      lossBounds[s] = new Bounds(additive(loss.requested()), additive(loss.acceptable()));
    }
  }

  double cost(int[] path, int service) {
    return costs.cost(path, service);
  }

  /** Returns −ln of the share of calls that pass, which adds up along a path. */
  double loss(int[] path, int service) {
    double total = 0;
    for (int arc : path) {
      total += linkLosses[network.cell(arc, service)];
    }
    return total;
  }

  /** Returns the allowed path of the best region with the least value, or an empty path. */
  int[] choose(
      int[][] paths, int service, Predicate<int[]> allowed, ToDoubleFunction<int[]> value) {
    int hops = Math.min(network.service(service).maxHops(), network.network().nodes().size() - 1);
    int[] best = Plan.NO_PATH;
    int bestRegion = LAST_REGION + 1;
    for (int[] path : paths) {
      int region = allowed.test(path) ? region(path, service, hops) : Integer.MAX_VALUE;
      if (region < bestRegion
          || (region == bestRegion && value.applyAsDouble(path) < value.applyAsDouble(best))) {
        best = path;
        bestRegion = region;
      }
    }
    return best;
  }

  /** Returns the {@code count} demands with the least ξ: those that most need other paths. */
  int[] leastXi(Plan plan, int[] demands, int count) {
    double[] xis = Arrays.stream(demands).mapToDouble(d -> xi(plan, d)).toArray();
    return IntStream.range(0, demands.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> xis[i]))
        .limit(count)
        .mapToInt(i -> demands[i])
        .toArray();
  }

  private double xi(Plan plan, int demand) {
    int service = network.demand(demand).service();
    int[] first = plan.first(demand);
    int[] second = plan.second(demand);
    double saving = cost(first, service);
    if (second.length > 0) {
      saving = saving * second.length / first.length - cost(second, service);
    }
    double firstLoss = 1 - network.passing(first, service, blocking);
    return saving * (1 - firstLoss * (1 - network.passing(second, service, blocking)));
  }

  /** Numbers the regions from 0: both requests met, that for cost, that for blocking, neither. */
  private int region(int[] path, int service, int hops) {
    double cost = cost(path, service) / hops;
    double loss = loss(path, service) / hops;
    if (cost > costBounds[service].acceptable() || loss > lossBounds[service].acceptable()) {
      return LAST_REGION;
    }
    return (cost > costBounds[service].requested() ? 2 : 0)
        + (loss > lossBounds[service].requested() ? 1 : 0);
  }

  private IntStream cells(int service) {
    return IntStream.range(0, network.pools())
        .filter(pool -> network.channels(pool) > 0)
        .map(pool -> pool * network.services() + service);
  }

  private static double additive(double blocking) {
    return -Math.log(Math.max(1 - blocking, Double.MIN_NORMAL));
  }
}
