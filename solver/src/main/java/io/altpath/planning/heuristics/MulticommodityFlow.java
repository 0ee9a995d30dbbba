package io.altpath.planning.heuristics;

import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;

/**
 * The multicommodity flow of most QoS revenue, in which calls are a fluid, split freely over all
 * paths within their service's bounds. The mean flows of any routing are a feasible point of that
 * linear programme, so its optimum is an upper bound on every plan.
 *
 * <p>It is solved by the method of multipliers with column generation. Any link prices give a valid
 * bound by Lagrangian duality, and any flow scaled down to fit gives a value below the optimum, so
 * the distance between the two is proved and not estimated. An iteration costs one search for each
 * source and service.
 */
final class MulticommodityFlow {
  /** Iterations end when the bound is proved to be within this share of the optimum. */
  private static final double TARGET_GAP = 0.001;

  /** If they must end earlier, a bound within this share is still reported. */
  private static final double MAX_GAP = 0.005;

  private static final int MAX_ITERATIONS = 2000;

  /** A link that is over capacity by a share x adds this times x to its price, in mean values. */
  private static final double PENALTY = 10;

  /** How often each commodity's flow is shifted between two updates of the multipliers. */
  private static final int SWEEPS = 3;

  private final LossNetwork network;
  private final LeastPricePathSearch search;
  private final List<Commodity> commodities = new ArrayList<>();

  // By pool. Flows are in channels, and prices and values in revenue for each channel.
  private final double[] multipliers;
  private final double[] penalties;
  private final double[] loads;

  private double upper;
  private double lower;

  /** A QoS demand, and its flow on each path in use. */
  private static final class Commodity {
    final int index;
    final double channels;
    final double value;

    /** The first is empty, and has the flow that is not carried. */
    final List<PathFlow> flows = new ArrayList<>(2);

    Commodity(int index, double channels, double value) {
      this.index = index;
      this.channels = channels;
      this.value = value;
      flows.add(new PathFlow(Plan.NO_PATH, channels));
    }
  }

  private static final class PathFlow {
    final int[] path;
    double channels;

    PathFlow(int[] path, double channels) {
      this.path = path;
      this.channels = channels;
    }
  }

  MulticommodityFlow(LossNetwork network) {
    this.network = network;
    search = new LeastPricePathSearch(network.network());
    double offeredChannels = 0;
    for (int d : network.traffic().bySourceAndService()) {
      Demand demand = network.demand(d);
      if (!network.service(demand.service()).bestEffort()) {
        double width = network.width(demand.service());
        double revenue = network.service(demand.service()).revenue();
        commodities.add(new Commodity(d, demand.erlangs() * width, revenue / width));
        offeredChannels += demand.erlangs() * width;
        upper += demand.erlangs() * revenue;
      }
    }
    multipliers = new double[network.pools()];
    loads = new double[network.pools()];
    penalties = new double[network.pools()];
    double meanValue = upper / offeredChannels;
    Arrays.setAll(penalties, pool -> PENALTY * meanValue / Math.max(1, network.channels(pool)));
  }

  /** Returns a bound within 0.5% of the optimum, or nothing if it was stopped before that. */
  static OptionalDouble bound(LossNetwork network, BooleanSupplier stopped) {
    MulticommodityFlow flow = new MulticommodityFlow(network);
    boolean running = true;
    for (int i = 0; running && i < MAX_ITERATIONS; i++) {
      running = flow.iterate(stopped);
    }
    return flow.isWithin(MAX_GAP) ? OptionalDouble.of(flow.upper) : OptionalDouble.empty();
  }

  /** Makes one iteration, or returns false if it is stopped or the optimum has been reached. */
  boolean iterate(BooleanSupplier stopped) {
    if (isWithin(TARGET_GAP) || !generateColumns(stopped)) {
      return false;
    }
    improveFlows();
    return true;
  }

  /**
   * Rounds the flow to a plan, in which a demand has the path with most of its flow. One with no
   * flow keeps its paths in {@code others}.
   */
  Plan rounded(Plan others) {
    Plan plan = others.copy();
    for (Commodity commodity : commodities) {
      commodity.flows.stream()
          .skip(1)
          .max(Comparator.comparingDouble(flow -> flow.channels))
          .ifPresent(flow -> plan.set(commodity.index, flow.path, Plan.NO_PATH));
    }
    return plan;
  }

  private boolean isWithin(double gap) {
    return upper <= lower * (1 + gap);
  }

  /**
   * Adds each commodity's cheapest path, and evaluates the dual function at the multipliers.
   *
   * @return false if it was stopped
   */
  private boolean generateColumns(BooleanSupplier stopped) {
    double dual = 0;
    for (int pool = 0; pool < multipliers.length; pool++) {
      dual += multipliers[pool] * (double) network.channels(pool);
    }
    Demand searched = null;
    for (Commodity commodity : commodities) {
      Demand demand = network.demand(commodity.index);
      if (searched == null || !demand.hasSourceAndServiceOf(searched)) {
        if (stopped.getAsBoolean()) {
          return false;
        }
        search.searchFrom(demand.source(), network.service(demand.service()), this::multiplier);
        searched = demand;
      }
      double surplus = commodity.value - search.priceTo(demand.destination());
      if (surplus > 0) {
        dual += surplus * commodity.channels;
        addColumn(commodity, search.pathTo(demand.destination()));
      }
    }
    upper = Math.min(upper, dual);
    return true;
  }

  private double multiplier(int arc) {
    int pool = network.pool(arc);
    return network.channels(pool) == 0 ? Double.POSITIVE_INFINITY : multipliers[pool];
  }

  private static void addColumn(Commodity commodity, int[] path) {
    for (PathFlow flow : commodity.flows) {
      if (Arrays.equals(flow.path, path)) {
        return;
      }
    }
    commodity.flows.add(new PathFlow(path, 0));
  }

  private void improveFlows() {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      commodities.forEach(this::shiftToCheapest);
    }
    Arrays.setAll(multipliers, this::price);
    double feasible = 0;
    for (Commodity commodity : commodities) {
      commodity.flows.removeIf(flow -> flow.channels == 0 && flow.path.length > 0);
      for (PathFlow flow : commodity.flows) {
        feasible += commodity.value * flow.channels * shareThatFits(flow.path);
      }
    }
    lower = Math.max(lower, feasible);
  }

  /** Takes a Newton step on the augmented Lagrangian from each path to the cheapest. */
  private void shiftToCheapest(Commodity commodity) {
    PathFlow cheapest = commodity.flows.get(0);
    double leastPrice = commodity.value;
    for (PathFlow flow : commodity.flows) {
      double price = price(commodity, flow);
      if (price < leastPrice) {
        cheapest = flow;
        leastPrice = price;
      }
    }
    for (PathFlow flow : commodity.flows) {
      double saving = flow.channels == 0 ? 0 : price(commodity, flow) - leastPrice;
      if (saving > 0) {
        double curvature =
            curvature(flow.path, cheapest.path) + curvature(cheapest.path, flow.path);
        double shift = Math.min(flow.channels, saving / curvature);
        add(flow, -shift);
        add(cheapest, shift);
        leastPrice = price(commodity, cheapest);
      }
    }
  }

  /** Not carrying a channel costs its value. */
  private double price(Commodity commodity, PathFlow flow) {
    double total = flow.path.length == 0 ? commodity.value : 0;
    for (int arc : flow.path) {
      total += price(network.pool(arc));
    }
    return total;
  }

  private double price(int pool) {
    double excess = loads[pool] - (double) network.channels(pool);
    return Math.max(0, multipliers[pool] + penalties[pool] * excess);
  }

  /** Sums the penalties of the arcs that one path has and the other lacks. */
  private double curvature(int[] path, int[] other) {
    double total = 0;
    for (int arc : path) {
      total += Plan.hasArc(other, arc) ? 0 : penalties[network.pool(arc)];
    }
    return total;
  }

  private void add(PathFlow flow, double channels) {
    flow.channels += channels;
    for (int arc : flow.path) {
      loads[network.pool(arc)] += channels;
    }
  }

  private double shareThatFits(int[] path) {
    double share = path.length == 0 ? 0 : 1;
    for (int arc : path) {
      int pool = network.pool(arc);
      double channels = (double) network.channels(pool);
      share = Math.min(share, channels / Math.max(channels, loads[pool]));
    }
    return share;
  }
}
