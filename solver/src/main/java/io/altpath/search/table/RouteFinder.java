package io.altpath.search.table;

import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.NoPath;
import io.altpath.route.Route;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.ListBuilder;
import io.altpath.search.core.NetworkDifference;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.nopath.NoPathExplainer;
import io.altpath.search.protection.KnownBackups;
import io.altpath.search.protection.Protector;
import io.altpath.search.ranking.Calibration;
import io.altpath.search.ranking.CheapestPath;
import io.altpath.search.ranking.FinishedLists;
import io.altpath.search.ranking.Ranker;
import io.altpath.search.segments.SegmentLimit;
import io.altpath.search.segments.SegmentLists;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Puts ranking, protection and explanation together, for one class in one network at a time. */
public final class RouteFinder {
  private static final NoPath UNACCEPTABLE =
      new NoPath(
          NoPath.Reason.UNACCEPTABLE,
          "every path is past an acceptable threshold, and the class takes only acceptable paths");
  private static final NoPath NONE_ACCEPTABLE_FOUND =
      new NoPath(
          NoPath.Reason.TRUNCATED, "the label budget ran out before an acceptable path was found");

  /** Routes are finished in batches whose ranked paths have at most about this many arcs. */
  private static final int BATCH_ARCS = 1 << 21;

  /** A repair of at most one route in this many is a small one. */
  private static final int FEW_ROUTES_SHARE = 8;

  private final TrafficClass trafficClass;
  private final SearchGraph graph;
  private final Blocks blocks;
  private final Budget budget;
  private final PathPool pool = new PathPool();
  private final Ranker ranker;
  private final @Nullable CheapestPath cheapestPath;
  private final Protector protector;
  private final NetworkDifference difference = new NetworkDifference();
  private final RouteDraft draft;
  private final ListBuilder<Route> routes = new ListBuilder<>();
  private final Consumer<RouteDraft> placeRoute = this::placeRoute;
  private final NoPathExplainer explainer;
  private int source;

  /** The targets that are ranked, and wait for their backups or for why they have no path. */
  private final IntArrayList waiting = new IntArrayList();

  // By target.
  private final int[] firstPaths;
  private final int[] endPaths;
  private final long[] worstScores;
  private final StampedIntSet truncated;

  public RouteFinder(
      Network network, TrafficClass trafficClass, SegmentLists lists, BooleanSupplier cancelled) {
    this.trafficClass = trafficClass;
    graph = SearchGraph.of(network, trafficClass);
    blocks = new Blocks(graph);
    budget = new Budget(trafficClass, network, cancelled);
    Frontier scratch = new Frontier(graph, budget);
    ranker = new Ranker(graph, trafficClass, blocks, budget, pool, scratch, lists);
    cheapestPath = CheapestPath.suits(trafficClass) ? new CheapestPath(graph, trafficClass) : null;
    protector = new Protector(graph, trafficClass, budget, pool, scratch, ranker.segmentLimit());
    explainer = new NoPathExplainer(network, trafficClass, budget, ranker::reaches);
    draft = new RouteDraft(pool, trafficClass.limitsSegments() ? lists : null);
    firstPaths = new int[graph.nodes()];
    endPaths = new int[graph.nodes()];
    worstScores = new long[graph.nodes()];
    truncated = new StampedIntSet(graph.nodes());
  }

  /**
   * Moves to a network, and says whether it could. Another class, other indices or other SRLGs take
   * a new finder.
   */
  @SuppressWarnings("ReferenceEquality") // An equal class merely gets a new finder.
  public boolean adaptTo(Network network, TrafficClass otherClass) {
    if (otherClass != trafficClass) {
      return false;
    } else if (network == graph.network()) {
      return true;
    } else if (!difference.compare(graph.network(), network) || difference.changesSrlgs()) {
      return false;
    }
    graph.update(network, trafficClass, difference);
    explainer.update(network, difference);
    return true;
  }

  public Route route(int from, int target) {
    open(from);
    if (cheapestPath != null && cheapestPath.find(from, target, pool)) {
      protector.startAt(from, false);
      expose(target, 0);
      protector.protect(KnownBackups.EMPTY);
      return finish(target).toRoute(graph.network(), from, cheapestPath.thresholds());
    }
    startAt(from);
    rank(target, Hysteresis.NONE);
    protector.protect(KnownBackups.EMPTY);
    return toRoute(finish(target));
  }

  public List<Route> routes(int from, Hysteresis hysteresis) {
    startAt(from);
    routes.fill(graph.nodes() - 1);
    find(ranker.targets(), 1, graph.nodes(), hysteresis, null, placeRoute);
    return routes.build();
  }

  /** Returns the routes to some different targets, in their order. */
  public List<Route> routes(int from, int[] targets) {
    startAt(from);
    find(
        targets,
        0,
        targets.length,
        Hysteresis.NONE,
        null,
        found -> routes.items().add(toRoute(found)));
    return routes.build();
  }

  public Route front(int from, int target) {
    open(from);
    ranker.startFrontsAt(from);
    return frontRoute(target);
  }

  public List<Route> fronts(int from) {
    open(from);
    ranker.startFrontsAt(from);
    for (int target = 0; target < graph.nodes(); target++) {
      if (target != from) {
        routes.items().add(frontRoute(target));
      }
    }
    return routes.build();
  }

  /** Begins a source's routes, under new thresholds. */
  void startAt(int from) {
    open(from);
    blocks.update();
    ranker.startAt(from, null);
    protector.startAt(from, false);
  }

  /** Begins some of a source's routes, under the thresholds of its others. See {@link #expect}. */
  void resumeAt(int from, Calibration kept) {
    open(from);
    blocks.updateIfStale();
    ranker.startAt(from, kept);
  }

  /** Follows {@link #resumeAt}, once it is known how many routes with paths are to be found. */
  void expect(int routeCount) {
    protector.startAt(source, routeCount <= graph.nodes() / FEW_ROUTES_SHARE + 1);
  }

  /**
   * Finds the routes to a range of an array of targets.
   *
   * @param kept what holds of their earlier routes, or null if they have none
   */
  void find(
      int[] targets,
      int start,
      int end,
      Hysteresis hysteresis,
      @Nullable KeptPaths kept,
      Consumer<RouteDraft> found) {
    FinishedLists lists = ranker.finishedLists();
    for (int i = start; i < end; i++) {
      if (kept == null || !kept.hasRanked(targets[i])) {
        lists.await(targets[i]);
      }
    }
    for (int i = start; i < end; i++) {
      int target = targets[i];
      int held = pool.size();
      if (kept != null && kept.hasRanked(target)) {
        worstScores[target] = kept.addRanked(target);
        expose(target, held);
      } else {
        rank(target, hysteresis);
      }
      if (pool.size() == held || protector.isExposed(target)) {
        waiting.addInt(target);
      } else {
        found.accept(finish(target));
        pool.truncate(lists.has(target) ? pool.size() : held);
      }
      if (i == end - 1 || protector.isFull() || pool.arcCount() > BATCH_ARCS) {
        finishBatch(kept == null ? KnownBackups.EMPTY : kept, found);
      }
    }
  }

  /** See {@link NoPathExplainer#excessiveDelay}. */
  long excessiveDelay(int target) {
    return explainer.excessiveDelay(source, target);
  }

  /** Returns the size of the paths of the routes that are not yet finished. */
  long pendingBytes() {
    return (long) Integer.BYTES * pool.arcCount();
  }

  SearchGraph graph() {
    return graph;
  }

  PathPool pool() {
    return pool;
  }

  Blocks blocks() {
    return blocks;
  }

  Ranker ranker() {
    return ranker;
  }

  /** Also drops whatever a cancelled request left behind. */
  private void open(int from) {
    source = from;
    budget.openRequest();
    pool.clear();
    truncated.clear();
    routes.items().clear();
    waiting.clear();
  }

  private void finishBatch(KnownBackups known, Consumer<RouteDraft> found) {
    protector.protect(known);
    for (int i = 0; i < waiting.size(); i++) {
      found.accept(finish(waiting.getInt(i)));
    }
    waiting.clear();
    protector.clear();
    ranker.finishedLists().forgetLists();
    pool.clear();
  }

  private void rank(int target, Hysteresis hysteresis) {
    ranker.rank(target, hysteresis);
    if (ranker.isTruncated()) {
      truncated.add(target);
    }
    worstScores[target] = ranker.worstScore();
    expose(target, ranker.firstPath());
  }

  private void expose(int target, int firstPath) {
    firstPaths[target] = firstPath;
    endPaths[target] = pool.size();
    protector.expose(target, firstPath, pool.size());
  }

  private RouteDraft finish(int target) {
    draft.start(target, firstPaths[target], endPaths[target]);
    protector.listBackups(target, draft.paths);
    protector.listRisks(target, firstPaths[target], draft.risks);
    draft.worstScore = worstScores[target];
    draft.truncated = truncated.has(target) || protector.isTruncated(target);
    draft.noPath = draft.rankedCount == 0 ? whyNone(target) : null;
    return draft;
  }

  private Route frontRoute(int target) {
    pool.clear();
    ranker.front(target);
    draft.start(target, 0, pool.size());
    draft.truncated = ranker.isTruncated();
    draft.noPath = pool.size() == 0 ? whyNone(target) : null;
    return toRoute(draft);
  }

  private void placeRoute(RouteDraft found) {
    routes.items().set(found.target - (found.target > source ? 1 : 0), toRoute(found));
  }

  private Route toRoute(RouteDraft found) {
    return found.toRoute(graph.network(), source, ranker.calibration().thresholds());
  }

  private NoPath whyNone(int target) {
    if (!ranker.reaches(target)) {
      return explainer.explain(source, target);
    }
    SegmentLimit limit = ranker.segmentLimit();
    NoPath tooLong = limit == null ? null : limit.explain(target);
    if (tooLong != null) {
      return tooLong;
    }
    return truncated.has(target) ? NONE_ACCEPTABLE_FOUND : UNACCEPTABLE;
  }
}
