package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.RelativeBounds.Verdict;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.route.Path;
import io.altpath.v1.ClassStatus;
import java.util.Map;
import java.util.Objects;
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

  /** A reference to a cached search, and two counts of fewest hops. */
  private static final int BYTES_PER_NODE = 12;

  /** How a table came to be. */
  enum Origin {
    COMPUTED,
    REPAIRED,
    /** It holds the routes of a class's definition before a reload. */
    INHERITED
  }

  private final Snapshot snapshot;
  private final NamedClass namedClass;
  private final int source;
  private final Origin origin;
  private final RelativeBounds relativeBounds;
  private final AtomicReferenceArray<@Nullable CachedSearch> cachedSearches;

  /** An earlier table of the same source and class passes on what it knows of the fewest hops. */
  RouteTable(
      Snapshot snapshot,
      NamedClass namedClass,
      int source,
      Origin origin,
      @Nullable RouteTable earlier) {
    this.snapshot = snapshot;
    this.namedClass = namedClass;
    this.source = source;
    this.origin = origin;
    this.relativeBounds =
        earlier == null
            ? new RelativeBounds(namedClass, snapshot.network().nodeId(source))
            : earlier.relativeBounds;
    this.cachedSearches = new AtomicReferenceArray<>(snapshot.network().nodes().size());
  }

  /** Computes a table of the class's kind, with no hysteresis. */
  public static RouteTable of(Snapshot snapshot, NamedClass namedClass, int source) {
    return new TableWorkspace(namedClass).compute(snapshot, source, null, 0);
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public NamedClass namedClass() {
    return namedClass;
  }

  public RelativeBounds relativeBounds() {
    return relativeBounds;
  }

  /** Returns the table's index of a node, or {@link Network#ABSENT} if the node is newer. */
  public int destination(String id) {
    return snapshot.network().nodeIndex(id);
  }

  /** Whether neither the link state nor the class has changed since it was computed. */
  public boolean isCurrent(Snapshot now) {
    return origin != Origin.INHERITED
        && CachedSearch.isUnchanged(now, snapshot.state().generation(), snapshot.epoch());
  }

  /**
   * Returns the position of the first listed path or pair that is eligible and within a class's
   * absolute bounds in the present network, or {@link #NONE}. Takes no lock.
   *
   * @param wanted the table's class, or a stricter one
   */
  public abstract int firstUsable(
      int destination, Network now, NamedClass wanted, Predicate<Path> eligible);

  /** Returns the path or pair at a position. */
  public abstract SelectedPath listed(int destination, int position);

  /** Returns the thresholds that ranked a route. */
  public abstract Map<Objective, Threshold> thresholds(int destination);

  /**
   * Returns the best that is listed and within the absolute bounds, or null if an answer takes a
   * search. The caller must still {@link #check} it.
   */
  public @Nullable SelectedPath select(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible) {
    int position = firstUsable(destination, now.settled(), wanted, eligible);
    return position == NONE
        ? fallBack(destination, now, wanted, eligible)
        : listed(destination, position);
  }

  /** Checks what {@link #select} or {@link #cachedSearch} gave against the relative bounds. */
  public Verdict check(int destination, SelectedPath selected, Snapshot now, boolean maySearch) {
    Path path = selected.path();
    boolean ranked = selected.computed() || origin != Origin.INHERITED;
    if (path == null
        || (ranked && (path.network() == now.settled() || path.network() == now.network()))
        || (!selected.computed() && isBackup(destination, selected.position()))) {
      return Verdict.MET;
    }
    boolean heldDown =
        selected.computed() && now.heldDown() > 0 && !selected.isUsable(now.settled(), namedClass);
    return relativeBounds.check(
        selected,
        heldDown ? now.network() : now.settled(),
        namedClass.trafficClass().acceptableOnly() ? thresholds(destination) : Map.of(),
        /* ranked= */ true,
        maySearch);
  }

  /**
   * Returns what the last search for this destination chose, if it is within the absolute bounds.
   */
  public @Nullable SelectedPath cachedSearch(int destination, Snapshot now) {
    CachedSearch search = cachedSearches.get(destination);
    return search != null && search.holds(now, namedClass) ? search.selected() : null;
  }

  /** Keeps a search's result, so that the next lookup needs none. */
  public void cacheSearch(int destination, CachedSearch search) {
    cachedSearches.set(destination, search);
  }

  /** Returns what lookups answer now for a node of the present network, if that is known. */
  public @Nullable SelectedPath inUse(int node, Snapshot now) {
    int destination = destination(now.network().node(node).id());
    if (destination == Network.ABSENT || destination == source) {
      return null;
    }
    // A path whose list has gone stale is encoded anew, and so stays in use.
    int position =
        firstUsable(destination, now.settled(), namedClass.withoutSegmentLimit(), ANY_PATH);
    SelectedPath listed = position == NONE ? null : listed(destination, position);
    return listed != null && check(destination, listed, now, true) == Verdict.MET
        ? listed
        : cachedSearch(destination, now);
  }

  /** Returns its size on the heap, without the network that it shares with the link state. */
  public long heapBytes() {
    return routeBytes() + (long) BYTES_PER_NODE * cachedSearches.length();
  }

  Origin origin() {
    return origin;
  }

  int source() {
    return source;
  }

  /**
   * Returns a table that answers for a class's new definition with these routes, checked against
   * it, until its own are computed. Returns null if they cannot be checked.
   */
  @Nullable RouteTable inheritedBy(NamedClass next) {
    boolean checkable =
        Objects.equals(next.disjoint(), namedClass.disjoint())
            && (!next.trafficClass().acceptableOnly()
                || next.inForce().equals(namedClass.inForce()));
    return checkable ? withClass(next) : null;
  }

  /** Whether some route's first path or pair no longer meets the class. */
  boolean hasLostFirstChoice(Snapshot now) {
    for (int node = 0; node < cachedSearches.length(); node++) {
      if (node != source
          && hasPaths(node)
          && (firstUsable(node, now.settled(), namedClass, ANY_PATH) != 0
              || check(node, listed(node, 0), now, true) != Verdict.MET)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a route that had no path within the absolute bounds has one now. */
  abstract boolean hasGainedPath(Snapshot now);

  /** Returns the answer when no listed path or pair will do, or null if that takes a search. */
  abstract @Nullable SelectedPath fallBack(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible);

  abstract boolean hasPaths(int destination);

  abstract boolean isBackup(int destination, int position);

  abstract RouteTable withClass(NamedClass next);

  abstract long routeBytes();

  /** Counts its routes, and those with no path, with an unprotected risk and truncated. */
  abstract ClassStatus count();
}
