package io.altpath.search.ranking;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Path;
import io.altpath.route.Region;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.ListBuilder;
import io.altpath.search.core.SearchGraph;
import java.util.List;
import java.util.Map;

/** Ranks a class's paths, or lists its Pareto fronts, from one source at a time. */
public final class Ranker {
  /**
   * What the lazy loop check may spend on each path wanted, besides the price of one exact prefix.
   */
  private static final int LAZY_LABELS_PER_PATH = 128;

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Budget budget;
  private final Exclusions noExclusions;
  private final Frontier frontier;
  private final PathOrder pathOrder;
  private final ThresholdAverages averages = new ThresholdAverages();
  private final PathRanking ranking;
  private final TargetOrder order;
  private final ListBuilder<Path> pathList = new ListBuilder<>();
  private final List<Path> paths = pathList.items();
  private final int[] arcs;
  private boolean thresholdsTruncated;
  private boolean truncated;

  /** Makes a workspace that may overwrite a scratch frontier. */
  public Ranker(SearchGraph graph, TrafficClass trafficClass, Budget budget, Frontier scratch) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.budget = budget;
    noExclusions = new Exclusions(graph);
    frontier = new Frontier(graph, budget);
    pathOrder = new PathOrder(trafficClass);
    ranking =
        new PathRanking(
            graph, pathOrder, trafficClass.maxDelayNs(), budget, scratch, noExclusions.links());
    order = new TargetOrder(graph.nodes());
    arcs = new int[graph.nodes()];
  }

  /** Does the work that all of a source's destinations share. */
  public void startAt(int source) {
    budget.openSearch();
    frontier.grow(
        source,
        trafficClass.maxHops(),
        trafficClass.maxDelayNs(),
        trafficClass.hopSlack(),
        noExclusions);
    thresholdsTruncated = false;
    if (pathOrder.isAutomatic()) {
      calibrate();
    }
  }

  /** Returns every node in the order that is quickest to rank, with the source first. */
  public int[] targets() {
    return order.of(frontier);
  }

  /** Whether some path to a node is within the class's bounds, acceptable or not. */
  public boolean reaches(int target) {
    return frontier.reaches(target);
  }

  public Map<Objective, Threshold> thresholds() {
    return pathOrder.thresholds();
  }

  /** Whether the last list may not be the best, for want of budget. */
  public boolean isTruncated() {
    return truncated;
  }

  /** Returns the best paths to a node. */
  public List<Path> rank(int target, Hysteresis hysteresis) {
    truncated = false;
    if (!reaches(target)) {
      return List.of();
    }
    int hopLimit = setIdeal(target);
    int labelLimit = graph.in().edges() / 8 + LAZY_LABELS_PER_PATH * trafficClass.paths();
    budget.openSearch();
    ranking.startWithLazyLoopCheck(frontier, target, hopLimit, labelLimit);
    collect(false);
    if (ranking.isTruncated()) {
      budget.openSearch();
      ranking.startWithExactPrefixes(frontier, target, hopLimit);
      collect(true);
    }
    truncated |= ranking.isTruncated() || thresholdsTruncated;
    Path inUse = hysteresis.inUse().apply(target);
    if (inUse != null && !paths.isEmpty()) {
      keepFirst(inUse, hopLimit, hysteresis.tolerance());
    }
    return pathList.build();
  }

  /** Returns a path for each non-dominated (cost, hops) point of a node, cheapest first. */
  public List<Path> front(int target) {
    truncated = false;
    if (!reaches(target)) {
      return List.of();
    }
    Labels labels = frontier.labels();
    paths.clear();
    int label = frontier.cheapest(target, setIdeal(target));
    while (label != Labels.NONE) {
      int hops = labels.hops(label);
      int shorter = frontier.cheapest(target, hops - 1);
      // A saving that is only rounding makes no point of its own.
      if (shorter == Labels.NONE
          || labels.cost(shorter) - labels.cost(label)
              >= Costs.rounding(trafficClass.cost(), hops)) {
        Region region =
            PathOrder.region(pathOrder.score(labels.cost(label), hops, labels.delay(label)));
        paths.add(Path.of(graph.network(), arcs, labels.trace(label, arcs), region));
      }
      label = shorter;
    }
    return pathList.build();
  }

  private void calibrate() {
    Labels labels = frontier.labels();
    averages.clear();
    for (int node = 0; node < graph.nodes(); node++) {
      if (node != frontier.source() && reaches(node)) {
        int hopLimit = frontier.hopLimit(node, trafficClass);
        int cheapest = frontier.cheapest(node, hopLimit);
        int shortest = frontier.cheapest(node, frontier.fewestHops(node));
        averages.add(
            labels.cost(cheapest),
            labels.hops(cheapest),
            labels.cost(shortest),
            labels.hops(shortest));
        thresholdsTruncated |= !frontier.isExactWithin(hopLimit);
      }
    }
    pathOrder.calibrate(averages);
  }

  /** Sets the order to a target's ideal point, and returns the target's hop limit. */
  private int setIdeal(int target) {
    int hopLimit = frontier.hopLimit(target, trafficClass);
    pathOrder.setIdeal(
        frontier.labels().cost(frontier.cheapest(target, hopLimit)),
        frontier.fewestHops(target),
        frontier.leastDelayWithin(target, hopLimit));
    truncated = !frontier.isExactWithin(hopLimit);
    return hopLimit;
  }

  private void collect(boolean pastTruncation) {
    paths.clear();
    while (paths.size() < trafficClass.paths()
        && ranking.next()
        && (pastTruncation || !ranking.isTruncated())) {
      Region region = PathOrder.region(ranking.score());
      if (region == Region.D && trafficClass.acceptableOnly()) {
        return;
      }
      paths.add(Path.of(graph.network(), ranking.arcs(), ranking.hops(), region));
    }
  }

  private void keepFirst(Path inUse, int hopLimit, double tolerance) {
    Path best = paths.get(0);
    Path kept = best.hasSameLinks(inUse) ? null : inUse.in(graph.network());
    if (kept == null
        || kept.node(0) != best.node(0)
        || kept.node(kept.hops()) != best.node(best.hops())
        || kept.hops() > hopLimit
        || !kept.isUsable(graph.network(), trafficClass)) {
      return;
    }
    Cost cost = trafficClass.cost();
    long units = kept.costUnits(cost);
    Region region = PathOrder.region(pathOrder.score(units, kept.hops(), kept.delayNs()));
    if (region == best.region() && units <= best.costUnits(cost) * (1 + tolerance)) {
      paths.removeIf(kept::hasSameLinks);
      paths.add(0, Path.of(graph.network(), kept.arcs(), kept.hops(), region));
      if (paths.size() > trafficClass.paths()) {
        paths.remove(paths.size() - 1);
      }
    }
  }
}
