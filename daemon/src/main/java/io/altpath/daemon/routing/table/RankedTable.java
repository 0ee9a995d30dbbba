package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.route.Hysteresis;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.ClassStatus;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table of ranked paths, each route's followed by its backups. */
public final class RankedTable extends RouteTable {
  private final List<Route> routes;

  /** By destination. Most lookups end here, three cache misses sooner than by way of the route. */
  private final @Nullable Path[] firstPaths;

  private RankedTable(Snapshot snapshot, NamedClass namedClass, int source, List<Route> routes) {
    super(snapshot, namedClass, source);
    this.routes = routes;
    this.firstPaths = new Path[routes.size() + 1];
    for (Route route : routes) {
      firstPaths[route.destination()] = route.paths().isEmpty() ? null : route.paths().get(0);
    }
  }

  /**
   * Computes a table.
   *
   * @param before the table whose paths in use stay first within the tolerance
   */
  public static RankedTable compute(
      Solver solver,
      Snapshot snapshot,
      NamedClass namedClass,
      int source,
      @Nullable RouteTable before,
      double tolerance) {
    Hysteresis hysteresis =
        before == null || tolerance == 0
            ? Hysteresis.NONE
            : new Hysteresis(node -> pathOf(before.inUse(node, snapshot)), tolerance);
    List<Route> routes =
        solver.routes(snapshot.settled(), namedClass.trafficClass(), source, hysteresis);
    return new RankedTable(snapshot, namedClass, source, routes);
  }

  /** Returns the routes to every other node, in the order of the nodes. */
  public List<Route> routes() {
    return routes;
  }

  public Route route(int destination) {
    return routes.get(slot(destination));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // An equal class merely has its paths checked again.
  public int firstUsable(
      int destination, Network now, NamedClass wanted, Predicate<Path> eligible) {
    boolean asComputed = now == snapshot().settled() && wanted == namedClass();
    for (int position = 0; ; position++) {
      Path path = path(destination, position);
      if (path == null) {
        return NONE;
      }
      if ((asComputed || path.isUsable(now, wanted.eachPath())) && eligible.test(path)) {
        return position;
      }
    }
  }

  @Override
  public SelectedPath listed(int destination, int position) {
    return SelectedPath.listed(Objects.requireNonNull(path(destination, position)), null, position);
  }

  @Override
  @Nullable SelectedPath fallBack(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible) {
    Route route = route(destination);
    boolean stillNone =
        route.noPath() != null
            && now.heldDown() == 0
            && now.epoch() == snapshot().epoch()
            && (isCurrent(now) || CachedSearch.isStructural(route.noPath()));
    return stillNone ? SelectedPath.none(route.noPath()) : null;
  }

  @Override
  ClassStatus count() {
    return ClassStatus.newBuilder()
        .setRoutes(routes.size())
        .setNoPath(count(route -> route.noPath() != null))
        .setUnprotected(count(route -> !route.unprotected().isEmpty()))
        .setTruncated(count(Route::truncated))
        .build();
  }

  private int count(Predicate<Route> which) {
    return (int) routes.stream().filter(which).count();
  }

  /** Returns null past the last backup. */
  private @Nullable Path path(int destination, int position) {
    if (position == 0) {
      return firstPaths[destination];
    }
    Route route = route(destination);
    int backup = position - route.paths().size();
    if (backup < 0) {
      return route.paths().get(position);
    }
    return backup < route.backups().size() ? route.backups().get(backup) : null;
  }

  private static @Nullable Path pathOf(@Nullable SelectedPath selected) {
    return selected == null ? null : selected.path();
  }
}
