package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.route.Hysteresis;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.search.table.SourceRoutes;
import io.altpath.v1.ClassStatus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of ranked paths, each route's followed by its backups. */
public final class RankedTable extends RouteTable {
  private final SourceRoutes routes;

  RankedTable(
      Snapshot snapshot,
      NamedClass namedClass,
      SourceRoutes routes,
      Origin origin,
      @Nullable RouteTable earlier) {
    super(snapshot, namedClass, routes.source(), origin, earlier);
    this.routes = routes;
  }

  /** Returns the rule that keeps a table's paths in use first within a tolerance. */
  public static Hysteresis hysteresis(@Nullable RouteTable table, Snapshot now, double tolerance) {
    return table == null || tolerance == 0
        ? Hysteresis.NONE
        : new Hysteresis(node -> pathOf(table.inUse(node, now)), tolerance);
  }

  /** Returns the routes to every other node in the order of the nodes, each made on demand. */
  public List<Route> routes() {
    return routes.routes();
  }

  public Route route(int destination) {
    return routes.route(destination);
  }

  /** Allocates nothing for {@link #ANY_PATH}. */
  @Override
  @SuppressWarnings("ReferenceEquality") // What is merely equal takes the slower way.
  public int firstUsable(
      int destination, Network now, NamedClass wanted, Predicate<Path> eligible) {
    boolean asComputed = now == routes.network() && wanted.eachPath() == routes.trafficClass();
    for (int position = 0; position < routes.pathCount(destination); position++) {
      if (asComputed || routes.isUsable(destination, position, now, wanted.eachPath())) {
        if (eligible == ANY_PATH || eligible.test(routes.path(destination, position))) {
          return position;
        }
      } else if (wanted.trafficClass().limitsSegments()
          && now.segmentView() != routes.network().segmentView()
          && routes.isUsableButForSegments(destination, position, now, wanted.eachPath())) {
        // Only its list is stale. Traffic should not leave a path that may fit under another.
        return NONE;
      }
    }
    return NONE;
  }

  @Override
  public SelectedPath listed(int destination, int position) {
    return SelectedPath.listed(routes.path(destination, position), null, position);
  }

  @Override
  public Map<Objective, Threshold> thresholds(int destination) {
    return routes.thresholds();
  }

  SourceRoutes sourceRoutes() {
    return routes;
  }

  @Override
  @Nullable SelectedPath fallBack(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible) {
    NoPath noPath = routes.noPath(destination);
    boolean stillNone =
        noPath != null
            && origin() != Origin.INHERITED
            && now.heldDown() == 0
            && now.epoch() == snapshot().epoch()
            && (isCurrent(now) || CachedSearch.isStructural(noPath));
    return stillNone ? SelectedPath.none(noPath) : null;
  }

  @Override
  boolean hasGainedPath(Snapshot now) {
    int[] blocked = destinations().filter(this::isBlockedByALink).toArray();
    if (blocked.length == 0) {
      return false;
    }
    FewestHops fewest = relativeBounds().exact(now.settled());
    return Arrays.stream(blocked)
        .map(node -> now.network().nodeIndex(routes.network().nodeId(node)))
        .anyMatch(node -> node != Network.ABSENT && fewest.reaches(node));
  }

  @Override
  boolean hasPaths(int destination) {
    return routes.pathCount(destination) > 0;
  }

  @Override
  boolean isBackup(int destination, int position) {
    return position >= routes.rankedCount(destination);
  }

  @Override
  RouteTable withClass(NamedClass next) {
    return new RankedTable(snapshot(), next, routes, Origin.INHERITED, null);
  }

  @Override
  long routeBytes() {
    return routes.heapBytes();
  }

  @Override
  ClassStatus count() {
    return ClassStatus.newBuilder()
        .setRoutes(count(destination -> true))
        .setNoPath(count(destination -> !hasPaths(destination)))
        .setUnprotected(count(routes::hasUnprotectedRisk))
        .setTruncated(count(routes::isTruncated))
        .build();
  }

  private int count(IntPredicate which) {
    return (int) destinations().filter(which).count();
  }

  private IntStream destinations() {
    return IntStream.range(0, routes.network().nodes().size()).filter(node -> node != source());
  }

  /** Whether a change of some link's figures or groups could give a route its first path. */
  private boolean isBlockedByALink(int destination) {
    NoPath noPath = routes.noPath(destination);
    return noPath != null
        && !CachedSearch.isStructural(noPath)
        && noPath.reason() != NoPath.Reason.UNACCEPTABLE
        && noPath.reason() != NoPath.Reason.TRUNCATED;
  }

  private static @Nullable Path pathOf(@Nullable SelectedPath selected) {
    return selected == null ? null : selected.path();
  }
}
