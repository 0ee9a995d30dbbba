package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import io.altpath.v1.ClassStatus;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The routes of one source and class, computed on the settled network of one snapshot. They never
 * change, and any thread may read them. Destinations go by the table's own indices, and paths are
 * matched to a later network by ids, so that a reused id or index cannot mislead.
 */
public abstract sealed class RouteTable permits RankedTable, SplitTable {
  /** What {@link #firstUsable} returns when nothing listed will do. */
  public static final int NONE = -1;

  /** Lets any path be chosen. */
  public static final Predicate<Path> ANY_PATH = path -> true;

  private final Snapshot snapshot;
  private final NamedClass namedClass;
  private final int source;
  private final AtomicReferenceArray<@Nullable CachedSearch> cachedSearches;

  RouteTable(Snapshot snapshot, NamedClass namedClass, int source) {
    this.snapshot = snapshot;
    this.namedClass = namedClass;
    this.source = source;
    this.cachedSearches = new AtomicReferenceArray<>(snapshot.network().nodes().size());
  }

  /**
   * Computes a table of the class's kind.
   *
   * @param before the table whose paths in use stay first within the tolerance
   */
  public static RouteTable of(
      Solver solver,
      Snapshot snapshot,
      NamedClass namedClass,
      int source,
      @Nullable RouteTable before,
      double tolerance) {
    return namedClass.split() == null
        ? RankedTable.compute(solver, snapshot, namedClass, source, before, tolerance)
        : SplitTable.compute(solver, snapshot, namedClass, source, before, tolerance);
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public NamedClass namedClass() {
    return namedClass;
  }

  /** Returns the table's index of a node, or {@link Network#ABSENT} if the node is newer. */
  public int destination(String id) {
    return snapshot.network().nodeIndex(id);
  }

  /** Whether nothing has changed since it was computed. */
  public boolean isCurrent(Snapshot now) {
    return CachedSearch.isUnchanged(now, snapshot.state().generation(), snapshot.epoch());
  }

  /**
   * Returns the position of the first listed path or pair that is eligible and meets a class in the
   * present network, or {@link #NONE}. Takes no lock and allocates nothing.
   *
   * @param wanted the table's class, or a stricter one
   */
  public abstract int firstUsable(
      int destination, Network now, NamedClass wanted, Predicate<Path> eligible);

  /** Returns the path or pair at a position. */
  public abstract SelectedPath listed(int destination, int position);

  /** Returns the best that can be answered without a search, or null if that takes one. */
  public @Nullable SelectedPath select(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible) {
    int position = firstUsable(destination, now.settled(), wanted, eligible);
    return position == NONE
        ? fallBack(destination, now, wanted, eligible)
        : listed(destination, position);
  }

  /** Returns what the last search for this destination chose, if that still holds. */
  public @Nullable SelectedPath cachedSearch(int destination, Snapshot now) {
    CachedSearch search = cachedSearches.get(destination);
    return search != null && search.holds(now, namedClass) ? search.selected() : null;
  }

  /** Keeps a search's result, so that the next lookup needs none. */
  public void cacheSearch(int destination, CachedSearch search) {
    cachedSearches.set(destination, search);
  }

  /** Returns the answer when no listed path or pair will do, or null if that takes a search. */
  abstract @Nullable SelectedPath fallBack(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible);

  /** Counts its routes, and those with no path, with an unprotected risk and truncated. */
  abstract ClassStatus count();

  /** Whether some route's first path or pair no longer does. */
  boolean hasLostFirstChoice(Network now) {
    for (int node = 0; node < snapshot.network().nodes().size(); node++) {
      if (node != source
          && firstUsable(node, now, namedClass, ANY_PATH) != 0
          && firstUsable(node, snapshot.settled(), namedClass, ANY_PATH) == 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns what lookups answer now for a node of the present network, if that is known. */
  public @Nullable SelectedPath inUse(int node, Snapshot now) {
    int destination = destination(now.network().node(node).id());
    if (destination == Network.ABSENT || destination == source) {
      return null;
    }
    int position = firstUsable(destination, now.settled(), namedClass, ANY_PATH);
    return position == NONE ? cachedSearch(destination, now) : listed(destination, position);
  }

  /** Returns a destination's place in the solver's list, which leaves the source out. */
  int slot(int destination) {
    return destination < source ? destination : destination - 1;
  }
}
