package io.altpath.search.nopath;

import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.NoPath.Reason;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.FrontierRepair;
import io.altpath.search.core.Labels;
import io.altpath.search.core.NetworkDifference;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.Weights;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Says what keeps a source from a target, by applying a class's rules one at a time until the
 * target is cut off. Each part of the network is searched once for all of a source's targets.
 */
public final class NoPathExplainer {
  /** What {@link #excessiveDelay} returns if that is not the whole reason. */
  public static final long NOT_BY_DELAY = -1;

  private static final TrafficClass NO_RULES = TrafficClass.builder().cost(Cost.METRIC).build();

  /** The parts of the network that pass ever more of the rules. */
  private enum Stage {
    WIRED,
    UP,
    IN_SERVICE,
    NOT_AVOIDED,
    IN_GROUPS,
    /** With the bandwidth, and with links of unknown delay. */
    WIDE_ENOUGH
  }

  /** The searches that find the figures for a message. */
  private enum View {
    /** All the rules but the numeric bounds, weighed by bottleneck. */
    WIDEST,
    /** The same, within the delay and hop bounds. */
    WIDEST_IN_BOUNDS,
    /** All that the class admits, weighed by delay. */
    FASTEST
  }

  private final TrafficClass rules;
  private final Budget budget;
  private final IntPredicate hasPath;
  private final Map<View, SearchGraph> graphs = new EnumMap<>(View.class);
  private final Map<View, Frontier> frontiers = new EnumMap<>(View.class);
  private final Map<Stage, BitSet> reached = new EnumMap<>(Stage.class);
  private @Nullable ReachSearch reachSearch;
  private @Nullable FrontierRepair fastestRepair;
  private @Nullable Frontier lastFastest;
  private Network network;
  private int source = Labels.NONE;

  /**
   * Makes a workspace.
   *
   * @param hasPath tells some nodes that the class reaches from the source in question, if any
   */
  public NoPathExplainer(
      Network network, TrafficClass trafficClass, Budget budget, IntPredicate hasPath) {
    this.hasPath = hasPath;
    this.network = network;
    this.rules = trafficClass;
    this.budget = budget;
  }

  /** Moves to a later network with the same indices. Only the view most often needed is kept. */
  public void update(Network later, NetworkDifference difference) {
    network = later;
    reached.clear();
    frontiers.clear();
    graphs.keySet().removeIf(view -> view != View.FASTEST);
    SearchGraph fastest = graphs.get(View.FASTEST);
    if (fastest != null) {
      fastest.update(later, rules, difference);
    }
  }

  /** Explains why no path between two nodes is within the class's absolute bounds. */
  public NoPath explain(int from, int target) {
    startAt(from);
    String ends = " from " + network.node(from).id() + " to " + network.node(target).id();
    boolean isBounded =
        rules.maxDelayNs() != TrafficClass.ANY_DELAY || rules.maxHops() != TrafficClass.ANY_HOPS;
    // This view has the fewest arcs, so what it reaches passes every stage.
    if (isBounded && view(View.FASTEST).reaches(target)) {
      return delayOrHops(target, ends);
    } else if (!reaches(Stage.WIRED, target)) {
      return new NoPath(Reason.DISCONNECTED, "no links lead" + ends);
    } else if (!reaches(Stage.UP, target)) {
      return new NoPath(Reason.DOWN, down(target, ends));
    } else if (!reaches(Stage.IN_SERVICE, target)) {
      return new NoPath(Reason.OVERLOAD, "every path" + ends + " crosses an overloaded node");
    } else if (!reaches(Stage.NOT_AVOIDED, target)) {
      return new NoPath(Reason.AVOID, "every path" + ends + " uses something that is avoided");
    } else if (!reaches(Stage.IN_GROUPS, target)) {
      return new NoPath(Reason.GROUPS, "every path" + ends + " breaks the admin group rules");
    } else if (!reaches(Stage.WIDE_ENOUGH, target)) {
      return new NoPath(Reason.BANDWIDTH, bandwidth(target, ends));
    }
    return new NoPath(Reason.DELAY, "every path" + ends + " has a link of unknown delay");
  }

  /**
   * Returns the least delay to a target, if the whole explanation is that this exceeds the bound.
   * The explanation then stands for as long as the figure does.
   */
  public long excessiveDelay(int from, int target) {
    if (rules.maxDelayNs() == TrafficClass.ANY_DELAY || rules.maxHops() != TrafficClass.ANY_HOPS) {
      return NOT_BY_DELAY;
    }
    startAt(from);
    Frontier fastest = view(View.FASTEST);
    return fastest.reaches(target) && fastest.leastCost(target) > rules.maxDelayNs()
        ? fastest.leastCost(target)
        : NOT_BY_DELAY;
  }

  private void startAt(int from) {
    if (from != source) {
      frontiers.clear();
      reached.clear();
      source = from;
    }
  }

  private String down(int target, String ends) {
    int node = network.node(source).down() ? source : target;
    return network.node(node).down()
        ? "node " + network.node(node).id() + " is down"
        : "every path" + ends + " crosses a link or node that is down";
  }

  private String bandwidth(int target, String ends) {
    boolean inBounds = view(View.WIDEST_IN_BOUNDS).reaches(target);
    long widest =
        Weights.bandwidthOf(view(inBounds ? View.WIDEST_IN_BOUNDS : View.WIDEST).leastCost(target));
    if (widest == 0) {
      return "every path" + ends + " crosses a link with no bandwidth available";
    }
    return "no path"
        + ends
        + " has "
        + Phrases.bandwidth(rules.bandwidthBps())
        + " of bandwidth available; the widest "
        + (widest < Weights.bandwidthOf(view(View.WIDEST).leastCost(target))
            ? "within the other bounds has "
            : "has ")
        + Phrases.bandwidth(widest)
        + (inBounds ? "" : ", and none is within the delay and hop bounds");
  }

  private NoPath delayOrHops(int target, String ends) {
    Frontier fastest = view(View.FASTEST);
    Labels labels = fastest.labels();
    int withinHops = fastest.cheapest(target, rules.maxHops());
    if (withinHops != Labels.NONE) {
      String which = rules.maxHops() == TrafficClass.ANY_HOPS ? "" : " within the hop bound";
      String bound = " meets the delay bound of " + Phrases.delay(rules.maxDelayNs());
      String takes = " takes " + Phrases.delay(labels.cost(withinHops));
      return new NoPath(Reason.DELAY, "no path" + ends + bound + "; the fastest" + which + takes);
    }
    int inTime = Labels.NONE;
    for (int label = fastest.first(target); label != Labels.NONE; label = fastest.next(label)) {
      inTime = labels.cost(label) <= rules.maxDelayNs() ? label : inTime;
    }
    String missed = "no path" + ends + " meets the bound of " + hops(rules.maxHops());
    if (inTime != Labels.NONE) {
      String which = rules.maxDelayNs() == TrafficClass.ANY_DELAY ? "" : " within the delay bound";
      return new NoPath(
          Reason.HOPS, missed + "; the shortest" + which + " has " + hops(labels.hops(inTime)));
    }
    int shortest = fastest.cheapest(target, fastest.fewestHops(target));
    return new NoPath(
        Reason.HOPS,
        "%s, nor the delay bound of %s; the shortest has %s and takes %s"
            .formatted(
                missed,
                Phrases.delay(rules.maxDelayNs()),
                hops(labels.hops(shortest)),
                Phrases.delay(labels.cost(shortest))));
  }

  private static String hops(int count) {
    return count + (count == 1 ? " hop" : " hops");
  }

  private boolean reaches(Stage stage, int target) {
    return reached.computeIfAbsent(stage, this::reach).get(target);
  }

  private BitSet reach(Stage stage) {
    reachSearch = reachSearch == null ? new ReachSearch(network) : reachSearch;
    if (stage == Stage.WIRED) {
      return reachSearch.from(
          source, hasPath, network, arc -> network.state(arc) != null, node -> true);
    }
    long leastBps = Math.max(rules.cost() == Cost.INVERSE_BANDWIDTH ? 1 : 0, rules.bandwidthBps());
    TrafficClass part =
        switch (stage) {
          case WIRED, UP, IN_SERVICE -> NO_RULES;
          case NOT_AVOIDED ->
              unbounded().includeAny(List.of()).includeAll(List.of()).excludeAny(List.of()).build();
          case IN_GROUPS -> unbounded().build();
          case WIDE_ENOUGH -> unbounded().bandwidthBps(leastBps).build();
        };
    return reachSearch.from(
        source,
        hasPath,
        network,
        arc -> part.admits(network, arc),
        node -> stage == Stage.UP || !network.node(node).overloaded());
  }

  private Frontier view(View view) {
    return frontiers.computeIfAbsent(view, this::grow);
  }

  private Frontier grow(View view) {
    SearchGraph graph = graphs.computeIfAbsent(view, this::compile);
    boolean bounded = view == View.WIDEST_IN_BOUNDS;
    budget.openSearch();
    if (view == View.FASTEST && rules.maxHops() == TrafficClass.ANY_HOPS) {
      return fastestTree(graph);
    }
    Frontier frontier = new Frontier(graph, budget);
    frontier.grow(
        source,
        bounded ? rules.maxHops() : TrafficClass.ANY_HOPS,
        bounded ? rules.maxDelayNs() : TrafficClass.ANY_DELAY,
        TrafficClass.ANY_HOPS,
        new Exclusions(graph));
    return frontier;
  }

  /** A delay bound cuts some targets off in every table, so this tree is kept and repaired. */
  private Frontier fastestTree(SearchGraph graph) {
    if (lastFastest == null || fastestRepair == null) {
      lastFastest = new Frontier(graph, budget);
      fastestRepair = new FrontierRepair(graph, lastFastest);
    }
    if (!fastestRepair.repair(source)) {
      lastFastest.growTree(source, new Exclusions(graph));
    }
    return lastFastest;
  }

  private SearchGraph compile(View view) {
    return switch (view) {
      case WIDEST -> SearchGraph.of(network, unbounded().build(), Weights.byBottleneck(false));
      case WIDEST_IN_BOUNDS -> {
        TrafficClass timed =
            unbounded().cost(rules.needsDelay() ? Cost.DELAY : Cost.METRIC).build();
        boolean bounded = rules.maxDelayNs() != TrafficClass.ANY_DELAY;
        yield SearchGraph.of(network, timed, Weights.byBottleneck(bounded));
      }
      case FASTEST -> SearchGraph.of(network, rules, Weights.of(Cost.DELAY, false));
    };
  }

  private TrafficClass.Builder unbounded() {
    return rules.toBuilder()
        .cost(Cost.METRIC)
        .objectives(List.of(Objective.COST))
        .maxDelayNs(TrafficClass.ANY_DELAY)
        .bandwidthBps(0);
  }
}
