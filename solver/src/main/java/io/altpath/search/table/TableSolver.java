package io.altpath.search.table;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.NoPath;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.NodeQueue;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.nopath.NoPathExplainer;
import io.altpath.search.ranking.Calibration;
import io.altpath.search.ranking.Ranker;
import io.altpath.search.segments.SegmentLists;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Computes and repairs the tables of one class. It is a workspace for one thread, and keeps the
 * last network in compiled form, so a changed copy of that network costs only its changes.
 *
 * <p>A repair keeps the table's thresholds. The order of a destination's paths then depends only on
 * its ideal point, so its route stands unless:
 *
 * <ul>
 *   <li>one of its paths has an arc that has changed;
 *   <li>its ideal point has moved, and with it perhaps its hop limit; or
 *   <li>a path over an improved arc might rank among its paths, undercut a backup, or avoid an
 *       unprotected risk.
 * </ul>
 *
 * <p>A route with no path stands while its reason does: the same least delay, or a cut that nothing
 * has bridged. Any other is computed again, as is one that is truncated. Under a limit on segments,
 * so is every route once the IGP has changed: even a loss can break a tie, and so let another path
 * fit.
 */
public final class TableSolver {
  private final TrafficClass trafficClass;
  private final BooleanSupplier cancelled;
  private final SegmentLists lists;
  private final ArcChanges changes = new ArcChanges();
  private @Nullable RouteFinder lastFinder;
  private @Nullable ImprovedPathBounds lastBounds;
  private StampedIntSet touched = new StampedIntSet(0);
  private final NodeQueue byCost = new NodeQueue();
  private int[] stale = {};
  private long packedBytes;

  /**
   * Makes a solver that can be stopped.
   *
   * @param cancelled asked often during a search, which throws {@link
   *     java.util.concurrent.CancellationException} on a yes; the solver stays usable
   */
  public TableSolver(TrafficClass trafficClass, BooleanSupplier cancelled) {
    this.trafficClass = trafficClass;
    this.cancelled = cancelled;
    lists = new SegmentLists(cancelled);
  }

  /** Computes a whole table, under new automatic thresholds. */
  public SourceRoutes compute(Network network, int source, Hysteresis hysteresis) {
    Objects.checkIndex(source, network.nodes().size());
    RouteFinder finder = finder(network);
    finder.startAt(source);
    return computeAll(finder, source, hysteresis);
  }

  /**
   * Returns a table for a later network, in which anything may differ. But for ties, it equals one
   * computed whole under the earlier table's thresholds, with that table's first paths in use. It
   * is computed whole, under new ones, if the earlier table is of another class or source, or
   * reached nothing to take thresholds from.
   *
   * @param source its index in the later network
   * @param hysteresis asked only for the routes that are computed again
   */
  @SuppressWarnings("ReferenceEquality") // Classes and networks have no other equality.
  public SourceRoutes repair(
      SourceRoutes earlier, Network network, int source, Hysteresis hysteresis) {
    if (earlier.trafficClass() != trafficClass
        || !earlier.network().node(earlier.source()).id().equals(network.node(source).id())
        || !earlier.calibration().isComplete()) {
      return compute(network, source, hysteresis);
    }
    if (trafficClass.limitsSegments() && network.segmentView() != earlier.network().segmentView()) {
      return recompute(earlier, network, source, hysteresis);
    }
    boolean follows = lastFinder != null && lastFinder.graph().network() == earlier.network();
    RouteFinder finder = finder(network);
    changes.compare(earlier, finder.graph(), source);
    @Nullable PackedRoute[] routes = carryOver(earlier, network);
    int count = 0;
    if (!changes.isEmpty() || !areAllSettled(routes, source)) {
      finder.resumeAt(source, earlier.calibration());
      count = listStale(finder, routes, source, follows);
      find(finder, stale, 0, count, hysteresis, changes.numbering(), routes);
    }
    return new SourceRoutes(
        network, trafficClass, source, earlier.calibration(), changes.numbering(), routes, count);
  }

  /** Computes a whole table under another's thresholds, which is what a repair must equal. */
  public SourceRoutes recompute(
      SourceRoutes earlier, Network network, int source, Hysteresis hysteresis) {
    RouteFinder finder = finder(network);
    finder.resumeAt(source, earlier.calibration());
    finder.expect(Integer.MAX_VALUE);
    return computeAll(finder, source, hysteresis);
  }

  /**
   * Returns roughly the heap that the routes computed so far in this call will take. The
   * cancellation check may ask, to stop a table that grows too large.
   */
  public long bytesSoFar() {
    return packedBytes + (lastFinder == null ? 0 : lastFinder.pendingBytes());
  }

  private RouteFinder finder(Network network) {
    packedBytes = 0;
    if (lastFinder == null || !lastFinder.adaptTo(network, trafficClass)) {
      lastFinder = new RouteFinder(network, trafficClass, lists, cancelled);
      lastBounds = null;
      touched = new StampedIntSet(network.nodes().size());
      stale = new int[network.nodes().size()];
    }
    return lastFinder;
  }

  private SourceRoutes computeAll(RouteFinder finder, int source, Hysteresis hysteresis) {
    int nodes = finder.graph().nodes();
    @Nullable PackedRoute[] routes = new PackedRoute[nodes];
    LinkNumbering numbering = LinkNumbering.IDENTITY;
    find(finder, finder.ranker().targets(), 1, nodes, hysteresis, numbering, routes);
    Calibration calibration = finder.ranker().calibration();
    return new SourceRoutes(
        finder.graph().network(), trafficClass, source, calibration, numbering, routes, nodes - 1);
  }

  /** Returns a table's routes by the later network's nodes, with null for those that are new. */
  private @Nullable PackedRoute[] carryOver(SourceRoutes earlier, Network network) {
    if (changes.keepsIndices()) {
      return earlier.packed().clone();
    }
    @Nullable PackedRoute[] routes = new PackedRoute[network.nodes().size()];
    for (int node = 0; node < routes.length; node++) {
      int old = earlier.network().nodeIndex(network.node(node).id());
      routes[node] = old == Network.ABSENT ? null : earlier.packed()[old];
    }
    return routes;
  }

  /**
   * Lists the targets whose routes can have changed, and returns how many there are. The nearest
   * come first, so that the others can start from their lists.
   *
   * @param follows whether the finder's last network was the routes' own
   */
  private int listStale(
      RouteFinder finder, @Nullable PackedRoute[] routes, int source, boolean follows) {
    ImprovedPathBounds bounds =
        lastBounds == null ? new ImprovedPathBounds(finder.graph()) : lastBounds;
    lastBounds = bounds;
    bounds.compute(source, changes.improved());
    touched.clear();
    changes.findTouched(routes, touched);
    Ranker ranker = finder.ranker();
    byCost.clear();
    int reached = 0;
    for (int target = 0; target < routes.length; target++) {
      PackedRoute route = routes[target];
      if (target != source && (route == null || isStale(finder, bounds, route, target, follows))) {
        byCost.add(target, ranker.leastCost(target), 0);
        reached += ranker.reaches(target) ? 1 : 0;
      }
    }
    finder.expect(reached);
    int count = 0;
    while (byCost.size() > 0) {
      stale[count++] = byCost.poll();
    }
    return count;
  }

  private boolean isStale(
      RouteFinder finder,
      ImprovedPathBounds bounds,
      PackedRoute route,
      int target,
      boolean follows) {
    if (!isSettled(route)) {
      return route.truncated
          || (!isStillCutOff(route)
              && (route.idealDelay == NoPathExplainer.NOT_BY_DELAY
                  || route.idealDelay != finder.excessiveDelay(target)));
    }
    Ranker ranker = finder.ranker();
    return !changes.isEmpty()
        && (touched.has(target)
            || route.worstScore == Ranker.NOT_BEST
            || (!(follows && ranker.keepsLabels(target)) && hasIdealMoved(ranker, route, target))
            || (bounds.reaches(target) && mayImprove(finder, bounds, route, target)));
  }

  private boolean isStillCutOff(PackedRoute route) {
    NoPath.Reason reason = Objects.requireNonNull(route.noPath).reason();
    return changes.keepsCuts()
        && (reason == NoPath.Reason.DISCONNECTED || reason == NoPath.Reason.DOWN);
  }

  private static boolean hasIdealMoved(Ranker ranker, PackedRoute route, int target) {
    return !ranker.reaches(target)
        || !ranker.isIdealExact(target)
        || ranker.idealCost(target) != route.idealCost
        || ranker.idealHops(target) != route.idealHops
        || ranker.idealDelay(target) != route.idealDelay;
  }

  private boolean mayImprove(
      RouteFinder finder, ImprovedPathBounds bounds, PackedRoute route, int target) {
    long cost = bounds.cost(target);
    int hops = bounds.hops(target);
    long delay = bounds.delay(target);
    return hops <= trafficClass.maxHops()
        && delay <= trafficClass.maxDelayNs()
        && (cost < route.worstBackupCost
            || finder.ranker().mayScore(target, cost, hops, delay, route.worstScore)
            || !areAllCuts(route, finder.blocks()));
  }

  /** Whether each unprotected risk is still a bridge or a cut node, which no path avoids. */
  private boolean areAllCuts(PackedRoute route, Blocks blocks) {
    int first = route.locate(0);
    for (int i = 0; i < route.unprotectedCount(); i++) {
      if (route.unprotectedKind(i) == Risk.Kind.SRLG) {
        return false;
      }
      int hop = route.unprotectedValue(i);
      int arc = changes.numbering().arc(route.arc(first, hop));
      if (route.unprotectedKind(i) == Risk.Kind.LINK
          ? !blocks.isBridge(arc)
          : blocks.of(arc) == blocks.of(changes.numbering().arc(route.arc(first, hop + 1)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean areAllSettled(@Nullable PackedRoute[] routes, int source) {
    for (int target = 0; target < routes.length; target++) {
      PackedRoute route = routes[target];
      if (target != source && (route == null || !isSettled(route))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a route depends only on the arcs that the class sees. */
  private static boolean isSettled(PackedRoute route) {
    return route.noPath == null && !route.truncated;
  }

  private void find(
      RouteFinder finder,
      int[] targets,
      int start,
      int end,
      Hysteresis hysteresis,
      LinkNumbering numbering,
      @Nullable PackedRoute[] into) {
    finder.find(
        targets,
        start,
        end,
        hysteresis,
        draft -> {
          PackedRoute earlier = into[draft.target];
          PackedRoute route = new PackedRoute(draft, finder, numbering, earlier);
          packedBytes += route.heapBytes();
          // What lives on is what the collector copies, so a route that came out the same is
          // dropped.
          into[draft.target] = earlier != null && route.repeats(earlier) ? earlier : route;
        });
  }
}
