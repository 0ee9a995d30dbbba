package io.altpath.search.table;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.SegmentView;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.search.ranking.Calibration;
import io.altpath.staleness.ViewChanges;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One source's routes to every other node, for one class in one network. It is immutable, and
 * shares its unchanged routes with the table that it was repaired from.
 *
 * <p>Destinations are indices in its {@link #network}. A route's <i>positions</i> count its ranked
 * paths and then its backups. Methods that return a {@link Path} or {@link Route} make a new one of
 * that network; the others allocate nothing.
 */
public final class SourceRoutes {
  private final Network network;
  private final TrafficClass trafficClass;
  private final int source;
  private final Calibration calibration;
  private final LinkNumbering numbering;
  private final @Nullable PackedRoute[] routes;
  private final int computedCount;

  SourceRoutes(
      Network network,
      TrafficClass trafficClass,
      int source,
      Calibration calibration,
      LinkNumbering numbering,
      @Nullable PackedRoute[] routes,
      int computedCount) {
    this.network = network;
    this.trafficClass = trafficClass;
    this.source = source;
    this.calibration = calibration;
    this.numbering = numbering;
    this.routes = routes;
    this.computedCount = computedCount;
  }

  public Network network() {
    return network;
  }

  public TrafficClass trafficClass() {
    return trafficClass;
  }

  public int source() {
    return source;
  }

  /** How many routes were computed for this table, and not shared with the one before. */
  public int computedCount() {
    return computedCount;
  }

  /** The thresholds that ranked its routes, fixed or automatic. */
  public Map<Objective, Threshold> thresholds() {
    return calibration.thresholds();
  }

  /** How many ranked paths and backups a route has. */
  public int pathCount(int destination) {
    return packed(destination).pathCount;
  }

  public int rankedCount(int destination) {
    return packed(destination).rankedCount;
  }

  public int hops(int destination, int position) {
    PackedRoute route = packed(destination);
    return route.hops(route.locate(position));
  }

  /** Returns the arc of its {@link #network} at one hop of a path. */
  public int arc(int destination, int position, int hop) {
    PackedRoute route = packed(destination);
    int path = route.locate(position);
    return numbering.arc(route.arc(path, Objects.checkIndex(hop, route.hops(path))));
  }

  /**
   * Whether another table holds the very same route at the same index. Its links are then the same,
   * though figures that the class does not rank by may differ.
   */
  @SuppressWarnings("ReferenceEquality")
  public boolean sharesRoute(int destination, SourceRoutes other) {
    return destination < other.routes.length && other.routes[destination] == packed(destination);
  }

  /**
   * Returns the size of its routes on the heap, shared ones included, with compressed references.
   */
  public long heapBytes() {
    long bytes = (long) Integer.BYTES * routes.length;
    for (PackedRoute route : routes) {
      bytes += route == null ? 0 : route.heapBytes();
    }
    return bytes;
  }

  /** Returns why a route has no paths, or null if it has some. */
  public @Nullable NoPath noPath(int destination) {
    return packed(destination).noPath;
  }

  public boolean isTruncated(int destination) {
    return packed(destination).truncated;
  }

  public boolean hasUnprotectedRisk(int destination) {
    return packed(destination).riskCount() > packed(destination).backupCount();
  }

  /** Says what {@link Path#isUsable} would of the path at a position. */
  public boolean isUsable(int destination, int position, Network now, TrafficClass bounds) {
    return isUsableButForSegments(destination, position, now, bounds)
        && (!bounds.limitsSegments()
            || keepsSegments(packed(destination), position, now, bounds.maxSegments()));
  }

  /** Like {@link #isUsable}, but with no regard to a limit on segments. */
  public boolean isUsableButForSegments(
      int destination, int position, Network now, TrafficClass bounds) {
    PackedRoute route = packed(destination);
    int path = route.locate(position);
    long delayNs = 0;
    for (int hop = 0; hop < route.hops(path); hop++) {
      int arc = now.arcLike(network, numbering.arc(route.arc(path, hop)));
      if (arc == Network.ABSENT
          || !bounds.admits(now, arc)
          || (hop > 0 && now.node(now.tail(arc)).overloaded())) {
        return false;
      }
      delayNs = Costs.sum(delayNs, Objects.requireNonNull(now.state(arc)).delayNs());
    }
    return route.hops(path) <= bounds.maxHops() && delayNs <= bounds.maxDelayNs();
  }

  public Path path(int destination, int position) {
    PackedRoute route = packed(destination);
    int path = route.locate(position);
    int[] arcs = new int[route.hops(path)];
    for (int hop = 0; hop < arcs.length; hop++) {
      arcs[hop] = numbering.arc(route.arc(path, hop));
    }
    Path made = Path.of(network, arcs, arcs.length, route.region(path));
    return trafficClass.limitsSegments() ? made.withSegments(route.segments(position)) : made;
  }

  public Route route(int destination) {
    PackedRoute route = packed(destination);
    List<Path> paths = paths(destination, 0, route.rankedCount);
    List<Risk> unprotected = new ArrayList<>();
    for (int i = route.backupCount(); i < route.riskCount(); i++) {
      Risk.Kind kind = route.riskKind(i);
      int value = route.riskValue(i);
      int arcOrSrlg = kind == Risk.Kind.SRLG ? value : paths.get(0).arc(value);
      unprotected.add(new Risk(kind, RouteDraft.riskIndex(network, kind, arcOrSrlg)));
    }
    return new Route(
        source,
        destination,
        paths,
        paths(destination, route.rankedCount, route.pathCount),
        List.copyOf(unprotected),
        calibration.thresholds(),
        route.truncated,
        route.noPath);
  }

  /** Returns the routes in the order of their destinations, each made when it is asked for. */
  public List<Route> routes() {
    return new AbstractList<>() {
      @Override
      public Route get(int index) {
        return route(Objects.checkIndex(index, size()) < source ? index : index + 1);
      }

      @Override
      public int size() {
        return routes.length - 1;
      }
    };
  }

  Calibration calibration() {
    return calibration;
  }

  LinkNumbering numbering() {
    return numbering;
  }

  /** The routes by destination, with null for the source. The array must not be changed. */
  @Nullable PackedRoute[] packed() {
    return routes;
  }

  /** Whether a path's list fits, and is sure to hold in a network that has all its arcs. */
  @SuppressWarnings("ReferenceEquality") // A view is replaced only when it differs.
  private boolean keepsSegments(PackedRoute route, int position, Network now, int limit) {
    SegmentView before = network.segmentView();
    SegmentView view = now.segmentView();
    if (!trafficClass.limitsSegments() || before == null || view == null) {
      return false;
    } else if (view == before && trafficClass.maxSegments() <= limit) {
      return true;
    }
    int path = route.locate(position);
    int first = route.firstSegment(position);
    int segment = first;
    for (int start = 0; start < route.hops(path); start = route.segmentEnd(segment++)) {
      int last = numbering.arc(route.arc(path, route.segmentEnd(segment) - 1));
      int end = now.head(now.arcLike(network, last));
      for (int hop = start; hop < route.segmentEnd(segment); hop++) {
        int own = numbering.arc(route.arc(path, hop));
        int arc = now.arcLike(network, own);
        if (route.isNodeSegment(segment)
            ? !ViewChanges.keepSegmentOn(before, view, own, arc, hop == start, end)
            : !view.hasAdjacencySid(arc)) {
          return false;
        }
      }
    }
    return segment - first <= limit;
  }

  private PackedRoute packed(int destination) {
    return Objects.requireNonNull(routes[destination], "the destination is the source");
  }

  private List<Path> paths(int destination, int from, int to) {
    return IntStream.range(from, to).mapToObj(position -> path(destination, position)).toList();
  }
}
