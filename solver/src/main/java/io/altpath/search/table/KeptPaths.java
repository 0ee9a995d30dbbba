package io.altpath.search.table;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.graph.Risk;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.protection.KnownBackups;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The parts of stale routes that still hold, so that a repair searches only for the rest.
 *
 * <p>A route's ranked paths hold or fall together. A backup is the cheapest way round one risk,
 * whatever the route's other paths are. It is so still if it has no changed arc, and no way over an
 * improved arc is cheaper.
 */
final class KeptPaths implements KnownBackups {
  private static final PackedRoute[] NO_ROUTES = {};

  private final SearchGraph graph;
  private final PathPool pool;
  private final ArcChanges changes;
  private final ImprovedPathBounds bounds;
  private final StampedIntSet ranked;
  private final int[] arcs;
  private @Nullable PackedRoute[] routes = NO_ROUTES;

  KeptPaths(SearchGraph graph, PathPool pool, ArcChanges changes, ImprovedPathBounds bounds) {
    this.graph = graph;
    this.pool = pool;
    this.changes = changes;
    this.bounds = bounds;
    ranked = new StampedIntSet(graph.nodes());
    arcs = new int[graph.nodes()];
  }

  /** Takes the earlier routes, by the nodes of the graph. */
  void open(@Nullable PackedRoute[] earlier) {
    routes = earlier;
    ranked.clear();
  }

  /** Lets go of the routes. */
  void close() {
    open(NO_ROUTES);
  }

  /** Takes note that a target's ranked paths hold. */
  void keepRanked(int target) {
    ranked.add(target);
  }

  boolean hasRanked(int target) {
    return ranked.has(target);
  }

  /** Adds a target's ranked paths to the pool, and returns their {@link Ranker#worstScore}. */
  long addRanked(int target) {
    PackedRoute route = Objects.requireNonNull(routes[target]);
    for (int position = 0; position < route.rankedCount; position++) {
      add(route, position);
    }
    return route.worstScore;
  }

  @Override
  public int find(int target, Risk.Kind kind, int index) {
    PackedRoute route = routes[target];
    int listed = route == null || route.truncated ? NONE : findRisk(route, kind, index);
    if (route == null || listed == NONE) {
      return UNKNOWN;
    } else if (listed >= route.backupCount()) {
      return bounds.reaches(target) ? UNKNOWN : NONE;
    }
    int position = route.rankedCount + listed;
    if (changes.touches(route, position, position + 1)) {
      return UNKNOWN;
    }
    int backup = add(route, position);
    if (bounds.cost(target) < pool.cost(backup)) {
      pool.truncate(backup);
      return UNKNOWN;
    }
    return backup;
  }

  /** Returns which of a route's risks this is, or NONE. */
  private int findRisk(PackedRoute route, Risk.Kind kind, int index) {
    for (int i = 0; i < route.riskCount(); i++) {
      if (route.riskKind(i) == kind && hasIndex(route, i, index)) {
        return i;
      }
    }
    return NONE;
  }

  private boolean hasIndex(PackedRoute route, int listed, int index) {
    Risk.Kind kind = route.riskKind(listed);
    if (kind == Risk.Kind.SRLG) {
      return route.riskValue(listed) == index;
    }
    // The number of a link that is gone may be another's by now.
    int stable = route.arc(route.locate(0), route.riskValue(listed));
    return !changes.has(stable)
        && RouteDraft.riskIndex(graph.network(), kind, changes.numbering().arc(stable)) == index;
  }

  private int add(PackedRoute route, int position) {
    int path = route.locate(position);
    int hops = route.hops(path);
    for (int hop = 0; hop < hops; hop++) {
      arcs[hop] = changes.numbering().arc(route.arc(path, hop));
    }
    return pool.add(arcs, 0, hops, graph.cost(arcs, 0, hops), route.region(path));
  }
}
