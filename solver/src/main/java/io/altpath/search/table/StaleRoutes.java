package io.altpath.search.table;

import io.altpath.graph.Risk;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.NodeQueue;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.nopath.NoPathExplainer;
import io.altpath.search.ranking.Ranker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the routes of a table that a change of network can have changed.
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
final class StaleRoutes {
  private final TrafficClass trafficClass;
  private final RouteFinder finder;
  private final Ranker ranker;
  private final ArcChanges changes;
  private final ImprovedPathBounds bounds;
  private final KeptPaths kept;
  private final StampedIntSet touched;
  private final NodeQueue byCost = new NodeQueue();
  private final int[] targets;

  StaleRoutes(TrafficClass trafficClass, RouteFinder finder, ArcChanges changes) {
    this.trafficClass = trafficClass;
    this.finder = finder;
    this.changes = changes;
    ranker = finder.ranker();
    SearchGraph graph = finder.graph();
    bounds = new ImprovedPathBounds(graph);
    kept = new KeptPaths(graph, finder.pool(), changes, bounds);
    touched = new StampedIntSet(graph.nodes());
    targets = new int[graph.nodes()];
  }

  /**
   * Lists the {@link #targets} whose routes can have changed, and returns how many there are.
   *
   * @param follows whether the finder's last network was the routes' own
   */
  int list(@Nullable PackedRoute[] routes, int source, boolean follows) {
    bounds.compute(source, changes.improved());
    touched.clear();
    changes.findTouched(routes, touched);
    kept.open(routes);
    byCost.clear();
    int reached = 0;
    for (int target = 0; target < routes.length; target++) {
      PackedRoute route = routes[target];
      if (target != source && (route == null || isStale(route, target, follows))) {
        byCost.add(target, ranker.leastCost(target), 0);
        reached += ranker.reaches(target) ? 1 : 0;
      }
    }
    finder.expect(reached);
    int count = 0;
    while (byCost.size() > 0) {
      targets[count++] = byCost.poll();
    }
    return count;
  }

  /** The nearest come first, so that the others can start from their lists. */
  int[] targets() {
    return targets;
  }

  /** What still holds of the listed routes. */
  KeptPaths kept() {
    return kept;
  }

  private boolean isStale(PackedRoute route, int target, boolean follows) {
    if (!isSettled(route)) {
      return route.truncated
          || (!isStillCutOff(route)
              && (route.idealDelay == NoPathExplainer.NOT_BY_DELAY
                  || route.idealDelay != finder.excessiveDelay(target)));
    } else if (changes.isEmpty()) {
      return false;
    }
    boolean isTouched = touched.has(target);
    boolean mayImprove = mayImprove(target);
    if (route.worstScore == Ranker.NOT_BEST
        || (isTouched && changes.touches(route, 0, route.rankedCount))
        || (!(follows && ranker.keepsLabels(target)) && hasIdealMoved(route, target))
        || (mayImprove && mayRank(route, target))) {
      return true;
    }
    kept.keepRanked(target);
    return isTouched
        || (mayImprove && (bounds.cost(target) < route.worstBackupCost || !areAllCuts(route)));
  }

  private boolean isStillCutOff(PackedRoute route) {
    NoPath.Reason reason = Objects.requireNonNull(route.noPath).reason();
    return changes.keepsCuts()
        && (reason == NoPath.Reason.DISCONNECTED || reason == NoPath.Reason.DOWN);
  }

  private boolean hasIdealMoved(PackedRoute route, int target) {
    return !ranker.reaches(target)
        || !ranker.isIdealExact(target)
        || ranker.idealCost(target) != route.idealCost
        || ranker.idealHops(target) != route.idealHops
        || ranker.idealDelay(target) != route.idealDelay;
  }

  /** Whether a path over an improved arc might be within the class's bounds. */
  private boolean mayImprove(int target) {
    return bounds.reaches(target)
        && bounds.hops(target) <= trafficClass.maxHops()
        && bounds.delay(target) <= trafficClass.maxDelayNs();
  }

  private boolean mayRank(PackedRoute route, int target) {
    return ranker.mayScore(
        target, bounds.cost(target), bounds.hops(target), bounds.delay(target), route.worstScore);
  }

  /** Whether each unprotected risk is still a bridge or a cut node, which no path avoids. */
  private boolean areAllCuts(PackedRoute route) {
    Blocks blocks = finder.blocks();
    int first = route.locate(0);
    for (int i = route.backupCount(); i < route.riskCount(); i++) {
      if (route.riskKind(i) == Risk.Kind.SRLG) {
        return false;
      }
      int hop = route.riskValue(i);
      int arc = changes.numbering().arc(route.arc(first, hop));
      if (route.riskKind(i) == Risk.Kind.LINK
          ? !blocks.isBridge(arc)
          : blocks.of(arc) == blocks.of(changes.numbering().arc(route.arc(first, hop + 1)))) {
        return false;
      }
    }
    return true;
  }

  static boolean areAllSettled(@Nullable PackedRoute[] routes, int source) {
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
}
