package io.altpath.search.table;

import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.search.ranking.Calibration;
import io.altpath.search.segments.SegmentLists;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes and repairs the tables of one class. It is a workspace for one thread, and keeps the
 * last network in compiled form, so a changed copy of that network costs only its changes.
 */
public final class TableSolver {
  private final TrafficClass trafficClass;
  private final BooleanSupplier cancelled;
  private final SegmentLists lists;
  private final ArcChanges changes = new ArcChanges();
  private @Nullable RouteFinder lastFinder;
  private @Nullable StaleRoutes lastStale;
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
   * @param hysteresis asked only for the routes that are ranked again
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
    if (!changes.isEmpty() || !StaleRoutes.areAllSettled(routes, source)) {
      finder.resumeAt(source, earlier.calibration());
      StaleRoutes stale =
          lastStale == null ? new StaleRoutes(trafficClass, finder, changes) : lastStale;
      lastStale = stale;
      count = stale.list(routes, source, follows);
      Consumer<RouteDraft> packer = packer(finder, changes.numbering(), routes);
      finder.find(stale.targets(), 0, count, hysteresis, stale.kept(), packer);
      stale.kept().close();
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
      lastStale = null;
    }
    return lastFinder;
  }

  private SourceRoutes computeAll(RouteFinder finder, int source, Hysteresis hysteresis) {
    int nodes = finder.graph().nodes();
    @Nullable PackedRoute[] routes = new PackedRoute[nodes];
    LinkNumbering numbering = LinkNumbering.IDENTITY;
    finder.find(
        finder.ranker().targets(), 1, nodes, hysteresis, null, packer(finder, numbering, routes));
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

  private Consumer<RouteDraft> packer(
      RouteFinder finder, LinkNumbering numbering, @Nullable PackedRoute[] into) {
    return draft -> {
      PackedRoute earlier = into[draft.target];
      PackedRoute route = new PackedRoute(draft, finder, numbering, earlier);
      packedBytes += route.heapBytes();
      // What lives on is what the collector copies, so a route that came out the same is dropped.
      into[draft.target] = earlier != null && route.repeats(earlier) ? earlier : route;
    };
  }
}
