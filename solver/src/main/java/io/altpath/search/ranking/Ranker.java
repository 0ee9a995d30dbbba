package io.altpath.search.ranking;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Path;
import io.altpath.route.Region;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.FrontierRepair;
import io.altpath.search.core.Labels;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.segments.SegmentLimit;
import io.altpath.search.segments.SegmentLists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ranks a class's paths, or lists its Pareto fronts, from one source at a time. */
public final class Ranker {
  /** The {@link #worstScore} of a list from which the path in use has pushed the best one. */
  public static final long NOT_BEST = -1;

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Budget budget;
  private final PathPool pool;
  private final Exclusions noExclusions;
  private final Frontier frontier;
  private final FrontierRepair frontierRepair;
  private final Frontier scratch;
  private final PathOrder pathOrder;
  private final ThresholdAverages averages = new ThresholdAverages();
  private final Guides guides;
  private final PathRanking ranking;
  private final FinishedLists finished;
  private final TargetOrder order;
  private final int[] arcs;
  private final @Nullable SegmentLimit segmentLimit;

  /** The class, but for a limit on segments: a path in use is encoded anew. */
  private final TrafficClass boundsOfPathInUse;

  /** Whether paths rank by cost alone, within no bounds, so that one label a node is enough. */
  private final boolean needsOnlyTree;

  private boolean isRepaired;

  // Of the last list.
  private int firstPath;
  private long worstScore;
  private boolean truncated;

  /** Makes a workspace that adds paths to a pool, and may overwrite a scratch frontier. */
  public Ranker(
      SearchGraph graph,
      TrafficClass trafficClass,
      Blocks blocks,
      Budget budget,
      PathPool pool,
      Frontier scratch,
      SegmentLists lists) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.budget = budget;
    this.pool = pool;
    this.scratch = scratch;
    noExclusions = new Exclusions(graph);
    frontier = new Frontier(graph, budget);
    frontierRepair = new FrontierRepair(graph, frontier);
    pathOrder = new PathOrder(trafficClass);
    guides = new Guides(graph, trafficClass, blocks, budget, frontier, scratch);
    ranking = new PathRanking(graph, pathOrder, guides, budget, trafficClass.maxDelayNs());
    finished = new FinishedLists(graph, frontier, pathOrder, pool, trafficClass.maxDelayNs());
    order = new TargetOrder(graph.nodes());
    arcs = new int[graph.nodes()];
    segmentLimit =
        trafficClass.limitsSegments()
            ? new SegmentLimit(
                graph, trafficClass, blocks, budget, pool, lists, frontier, pathOrder)
            : null;
    boundsOfPathInUse =
        trafficClass.limitsSegments()
            ? trafficClass.toBuilder().maxSegments(TrafficClass.ANY_SEGMENTS).build()
            : trafficClass;
    needsOnlyTree =
        trafficClass.objectives().equals(List.of(Objective.COST))
            && !graph.tracksDelay()
            && trafficClass.maxHops() == TrafficClass.ANY_HOPS
            && trafficClass.hopSlack() == TrafficClass.ANY_HOPS;
  }

  /**
   * Does the work that all of a source's rankings share. The blocks must be up to date.
   *
   * @param kept thresholds to keep, or null to renew the automatic ones
   */
  public void startAt(int source, @Nullable Calibration kept) {
    budget.openSearch();
    isRepaired = kept != null && frontierRepair.repair(source);
    if (!isRepaired) {
      budget.openSearch();
      if (needsOnlyTree) {
        frontier.growTree(source, noExclusions);
      } else {
        grow(frontier, source, trafficClass.hopSlack());
      }
    }
    guides.reset();
    finished.clear();
    if (segmentLimit != null) {
      segmentLimit.startAt();
    }
    if (kept != null) {
      pathOrder.restore(kept);
    } else if (pathOrder.isAutomatic()) {
      calibrate(needsOnlyTree ? grow(scratch, source, 0) : frontier);
    }
  }

  /** Does the work that all of a source's fronts share. */
  public void startFrontsAt(int source) {
    budget.openSearch();
    grow(frontier, source, trafficClass.hopSlack());
    if (pathOrder.isAutomatic()) {
      calibrate(frontier);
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

  /** Returns null unless the class has one. It follows the source. */
  public @Nullable SegmentLimit segmentLimit() {
    return segmentLimit;
  }

  public Calibration calibration() {
    return pathOrder.calibration();
  }

  /** Adds the best paths to a node to the pool, where they are the last from {@link #firstPath}. */
  public void rank(int target, Hysteresis hysteresis) {
    truncated = false;
    firstPath = pool.size();
    if (!reaches(target)) {
      return;
    }
    int hopLimit = setIdeal(target);
    budget.openSearch();
    if (segmentLimit != null) {
      ranking.startWithLazyLoopCheck(target, hopLimit, trafficClass.paths());
      collectFitting(segmentLimit, target, hopLimit);
    } else {
      collectBest(target, hopLimit);
    }
    truncated |= calibration().isTruncated();
    Path inUse = hysteresis.inUse().apply(target);
    if (inUse != null && pool.size() > firstPath) {
      keepFirst(inUse, hopLimit, hysteresis.tolerance());
    }
  }

  /** The lists that later ones may start from. They lie in the pool. */
  public FinishedLists finishedLists() {
    return finished;
  }

  /** Returns the number in the pool of the last list's first path. */
  public int firstPath() {
    return firstPath;
  }

  /** Whether the last list may not be the best, for want of budget. */
  public boolean isTruncated() {
    return truncated;
  }

  /**
   * Returns the score past which no path could enter the last list, or {@link #NOT_BEST} if the
   * list lacks the best path.
   */
  public long worstScore() {
    return worstScore;
  }

  /** Whether a path with at least these figures could be feasible and have at most some score. */
  public boolean mayScore(int target, long cost, int hops, long delay, long score) {
    return hops <= setIdeal(target) && pathOrder.score(cost, hops, delay) <= score;
  }

  /** Whether a node's labels are sure to be what they were before the graph's last update. */
  public boolean keepsLabels(int target) {
    return isRepaired && !frontierRepair.isDamaged(target);
  }

  /** Returns the least cost of a path to a node, or {@code Long.MAX_VALUE}. */
  public long leastCost(int target) {
    return frontier.leastCost(target);
  }

  /** Whether the ideal point of a node that is reached is exact. */
  public boolean isIdealExact(int target) {
    return frontier.isExactWithin(frontier.hopLimit(target, trafficClass));
  }

  public long idealCost(int target) {
    return frontier.leastCostWithin(target, frontier.hopLimit(target, trafficClass));
  }

  /** Returns the fewest hops, or 0 if they bear on nothing. */
  public int idealHops(int target) {
    return needsOnlyTree ? 0 : frontier.fewestHops(target);
  }

  /** Returns the least delay, or 0 if it is no objective. */
  public long idealDelay(int target) {
    return pathOrder.ranksDelay()
        ? frontier.leastDelayWithin(target, frontier.hopLimit(target, trafficClass))
        : 0;
  }

  /** Adds a path for each non-dominated (cost, hops) point of a node, cheapest first. */
  public void front(int target) {
    truncated = false;
    firstPath = pool.size();
    if (!reaches(target)) {
      return;
    }
    Labels labels = frontier.labels();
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
        pool.add(arcs, 0, labels.trace(label, arcs), labels.cost(label), region);
      }
      label = shorter;
    }
  }

  private Frontier grow(Frontier which, int source, int hopSlack) {
    which.grow(source, trafficClass.maxHops(), trafficClass.maxDelayNs(), hopSlack, noExclusions);
    return which;
  }

  /** Sets automatic thresholds, given a frontier that has the paths of fewest hops. */
  private void calibrate(Frontier byHops) {
    Labels labels = frontier.labels();
    averages.clear();
    for (int node = 0; node < graph.nodes(); node++) {
      if (node != frontier.source() && reaches(node)) {
        int cheapest = frontier.cheapest(node, frontier.hopLimit(node, trafficClass));
        int fewestHops = byHops.fewestHops(node);
        averages.add(
            labels.cost(cheapest),
            labels.hops(cheapest),
            byHops.leastCostWithin(node, fewestHops),
            fewestHops);
        if (!isIdealExact(node)) {
          averages.markTruncated();
        }
      }
    }
    pathOrder.calibrate(averages);
  }

  /** Sets the order to a target's ideal point, and returns the target's hop limit. */
  private int setIdeal(int target) {
    pathOrder.setIdeal(idealCost(target), idealHops(target), idealDelay(target));
    truncated = !isIdealExact(target);
    return frontier.hopLimit(target, trafficClass);
  }

  /** Tries the ways to rank in order of price, until one does not give up. */
  private void collectBest(int target, int hopLimit) {
    int paths = trafficClass.paths();
    if (!ranking.startFromNeighbour(target, hopLimit, paths, finished) || !collect(false)) {
      ranking.startWithLazyLoopCheck(target, hopLimit, paths);
      if (!collect(false)) {
        budget.openSearch();
        ranking.startWithExactPrefixes(target, hopLimit);
        truncated |= !collect(true);
        return;
      }
    }
    boolean hasDropped = pool.size() - firstPath < paths && worstScore != Long.MAX_VALUE;
    if (!hasDropped && !truncated) {
      finished.add(target, firstPath, hopLimit, ranking);
    }
  }

  /** Makes the list anew from the ranking, and says whether it is exact. */
  private boolean collect(boolean pastTruncation) {
    pool.truncate(firstPath);
    worstScore = Long.MAX_VALUE;
    while (ranking.next() && (pastTruncation || !ranking.isTruncated())) {
      if (isDropped(ranking.score())
          || ranking.addTo(pool) - firstPath + 1 == trafficClass.paths()) {
        worstScore = ranking.score();
        break;
      }
    }
    return !ranking.isTruncated();
  }

  /** Filters the ranking while most of its paths fit, and else searches within the limit. */
  private void collectFitting(SegmentLimit limit, int target, int hopLimit) {
    int misses = 0;
    while (pool.size() - firstPath < trafficClass.paths()
        && misses <= pool.size() - firstPath
        && ranking.next()
        && !ranking.isTruncated()) {
      ranking.addTo(pool);
      misses += limit.keepLastIfItFits() ? 0 : 1;
    }
    boolean isSearched =
        pool.size() - firstPath < trafficClass.paths()
            && (ranking.isTruncated() || misses > pool.size() - firstPath);
    if (isSearched) {
      pool.truncate(firstPath);
      limit.addRanked(target, hopLimit);
      truncated |= limit.isTruncated();
    }
    if (pool.size() == firstPath
        && (hopLimit < trafficClass.maxHops() || (isSearched && limit.isTruncated()))) {
      limit.addCheapest(target);
      truncated |= limit.isTruncated();
      worstScore = NOT_BEST;
      if (pool.size() > firstPath && isDropped(score(firstPath))) {
        pool.truncate(firstPath);
      }
      return;
    }
    worstScore = Long.MAX_VALUE;
    for (int path = firstPath; path < pool.size(); path++) {
      long score = score(path);
      pool.setRegion(path, PathOrder.region(score));
      if (isDropped(score) || path - firstPath + 1 == trafficClass.paths()) {
        worstScore = score;
        pool.truncate(isDropped(score) ? path : path + 1);
      }
    }
  }

  private long score(int path) {
    return pathOrder.score(
        pool.cost(path),
        pool.hops(path),
        graph.delay(pool.arcs(), pool.start(path), pool.end(path)));
  }

  private boolean isDropped(long score) {
    return trafficClass.acceptableOnly() && PathOrder.region(score) == Region.D;
  }

  /** Lists the paths again behind the one in use, if that is feasible and nearly as good. */
  private void keepFirst(Path inUse, int hopLimit, double tolerance) {
    int best = firstPath;
    int hops = inUse.hops();
    Network network = graph.network();
    if (hops > Math.min(hopLimit, arcs.length)) {
      return;
    }
    for (int i = 0; i < hops; i++) {
      arcs[i] = network.arcLike(inUse.network(), inUse.arc(i));
    }
    if (pool.hasArcs(best, arcs, hops)
        || !inUse.isUsable(network, boundsOfPathInUse)
        || network.tail(arcs[0]) != frontier.source()
        || network.head(arcs[hops - 1]) != network.head(pool.arcs()[pool.end(best) - 1])
        || (segmentLimit != null && !segmentLimit.fits(arcs, 0, hops))) {
      return;
    }
    long cost = graph.cost(arcs, 0, hops);
    long score = pathOrder.score(cost, hops, graph.delay(arcs, 0, hops));
    if (PathOrder.region(score) == pool.region(best) && cost <= pool.cost(best) * (1 + tolerance)) {
      firstPath = pool.add(arcs, 0, hops, cost, pool.region(best));
      for (int path = best; path < firstPath; path++) {
        if (pool.size() - firstPath < trafficClass.paths() && !pool.hasArcs(path, arcs, hops)) {
          pool.addAgain(path);
        }
      }
      worstScore = trafficClass.paths() == 1 ? NOT_BEST : worstScore;
    }
  }
}
