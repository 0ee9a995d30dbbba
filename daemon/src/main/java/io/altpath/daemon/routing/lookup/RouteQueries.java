package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RankedTable;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.routing.table.SplitTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.routing.table.TableSizeEstimate;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Route;
import io.altpath.route.Split;
import io.altpath.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers for whole routes, fronts and splits. They hold in the link state of the moment: a table
 * serves only if nothing has changed since it was computed. They search on the caller's thread.
 */
public final class RouteQueries {
  private static final int EVERY_NODE = -1;

  /**
   * A query, resolved in one snapshot.
   *
   * @param snapshot has nothing held down if the query brought its own class
   */
  private record Resolved(
      Snapshot snapshot, int from, int to, NamedClass namedClass, @Nullable RouteTable table) {
    TrafficClass trafficClass() {
      return namedClass.trafficClass();
    }

    long heapBytes(int rankedPaths) {
      return new TableSizeEstimate(snapshot.network(), from).bytes(rankedPaths);
    }
  }

  private final Conductor conductor;
  private final TableScheduler tables;

  public RouteQueries(Conductor conductor, TableScheduler tables) {
    this.conductor = conductor;
    this.tables = tables;
  }

  /**
   * Ranks paths.
   *
   * @param reserve hears of each change in the heap that the routes take, and may refuse
   */
  public Computed<List<Route>> routes(RouteQuery asked, Solver solver, LongConsumer reserve) {
    Resolved query = resolve(asked, false);
    Function<Network, List<Route>> afresh =
        network -> {
          if (query.to != EVERY_NODE) {
            return reserved(
                0,
                reserve,
                () -> List.of(solver.route(network, query.trafficClass(), query.from, query.to)));
          }
          return reserved(
              query.heapBytes(query.trafficClass().paths()),
              reserve,
              () -> solver.routes(network, query.trafficClass(), query.from));
        };
    if (!(query.table instanceof RankedTable kept)) {
      return withHeldDown(query, afresh.apply(query.snapshot.settled()), afresh);
    }
    if (kept.isCurrent(query.snapshot)) {
      if (query.to != EVERY_NODE) {
        return withHeldDown(query, List.of(kept.route(query.to)), afresh);
      }
      // A slow reader keeps the table after it has been replaced.
      reserve.accept(kept.heapBytes());
      return withHeldDown(query, kept.routes(), afresh);
    }
    if (query.to != EVERY_NODE) {
      List<Route> alone = afresh.apply(query.snapshot.settled());
      if (!mayBeReordered(alone.get(0), kept.inUse(query.to, query.snapshot))) {
        return withHeldDown(query, alone, afresh);
      }
    }
    Hysteresis hysteresis =
        RankedTable.hysteresis(kept, query.snapshot, tables.tableSet().settings().hysteresis());
    List<Route> routes =
        reserved(
            query.to == EVERY_NODE ? query.heapBytes(query.trafficClass().paths()) : 0,
            query.to == EVERY_NODE ? reserve : notKept -> {},
            () ->
                solver.routes(
                    query.snapshot.settled(), query.trafficClass(), query.from, hysteresis));
    return withHeldDown(
        query,
        query.to == EVERY_NODE
            ? routes
            : List.of(routes.get(query.to < query.from ? query.to : query.to - 1)),
        afresh);
  }

  /** Lists Pareto fronts. See {@link #routes} for {@code reserve}. */
  public Computed<List<Route>> fronts(RouteQuery asked, Solver solver, LongConsumer reserve) {
    Resolved query = resolve(asked, false);
    ClassMessages.refuseSegmentLimit(query.trafficClass(), "Pareto fronts");
    Function<Network, List<Route>> afresh =
        network -> {
          if (query.to != EVERY_NODE) {
            return List.of(solver.paretoFront(network, query.trafficClass(), query.from, query.to));
          }
          return reserved(
              query.heapBytes(0),
              reserve,
              () -> solver.paretoFronts(network, query.trafficClass(), query.from));
        };
    return withHeldDown(query, afresh.apply(query.snapshot.settled()), afresh);
  }

  public Computed<Split> split(RouteQuery asked, Solver solver) {
    Resolved query = resolve(asked, true);
    ClassMessages.refuseSegmentLimit(query.trafficClass(), "splits");
    Snapshot snapshot = query.snapshot;
    SplitRules rules = Objects.requireNonNullElse(query.namedClass.split(), SplitRules.DEFAULT);
    Split split =
        query.table instanceof SplitTable table && table.isCurrent(snapshot)
            ? table.split(query.to)
            : solver.split(snapshot.settled(), query.trafficClass(), rules, query.from, query.to);
    if (split.noPath() != null && snapshot.heldDown() > 0) {
      split = solver.split(snapshot.network(), query.trafficClass(), rules, query.from, query.to);
    }
    return new Computed<>(split, snapshot.state(), query.trafficClass());
  }

  /**
   * Reserves an estimate first, so that a hopeless query is refused at once, and then the truth.
   */
  private static List<Route> reserved(
      long estimateBytes, LongConsumer reserve, Supplier<List<Route>> search) {
    reserve.accept(estimateBytes);
    List<Route> routes = search.get();
    reserve.accept(TableSizeEstimate.measure(routes) - estimateBytes);
    return routes;
  }

  /** Whether hysteresis, which the solver applies to whole tables only, has a say in this route. */
  private static boolean mayBeReordered(Route route, @Nullable SelectedPath inUse) {
    return inUse != null
        && inUse.path() != null
        && !route.paths().isEmpty()
        && !route.paths().get(0).hasSameLinks(inUse.path());
  }

  private Resolved resolve(RouteQuery asked, boolean isSplit) {
    Snapshot snapshot = conductor.snapshot();
    LinkState state = snapshot.state();
    TableSet tableSet = tables.tableSet();
    int from = tableSet.requireFrom(asked.from(), state);
    int to =
        asked.to().isEmpty() && !isSplit ? EVERY_NODE : state.requireDestination(asked.to(), from);
    if (asked.ownClass() != null) {
      NamedClass own =
          asked
              .ownClass()
              .with(
                  trafficClass ->
                      ClassMessages.avoidingKnown(trafficClass, state.network(), state::requireId));
      return new Resolved(new Snapshot(state), from, to, own, null);
    }
    NamedClass named = tableSet.settings().requireClass(asked.className());
    if (named.split() != null && !isSplit) {
      throw new BadInputException(
          "class " + SafeText.quote(named.name()) + " is of the split kind: ask for its split");
    }
    RouteTable table = tableSet.table(state.network().node(from).id(), named);
    // A ranked class that names no cost has a split's default cost when it is asked for a split.
    NamedClass effective =
        isSplit && named.split() == null && named.given().getCost().isEmpty()
            ? named.with(
                trafficClass ->
                    trafficClass.toBuilder()
                        .cost(ClassMessages.split(named.given()).cost())
                        .build())
            : named;
    return new Resolved(snapshot, from, to, effective, table);
  }

  /** Routes that the settled network lacks may use what sits out a hold-down. */
  private static Computed<List<Route>> withHeldDown(
      Resolved query, List<Route> settled, Function<Network, List<Route>> afresh) {
    List<Route> routes = settled;
    if (query.snapshot.heldDown() > 0 && settled.stream().anyMatch(each -> each.noPath() != null)) {
      routes = new ArrayList<>(afresh.apply(query.snapshot.network()));
      for (int i = 0; i < routes.size(); i++) {
        Route route = settled.get(i);
        if (route.noPath() == null) {
          routes.set(i, route);
        }
      }
    }
    return new Computed<>(routes, query.snapshot.state(), query.trafficClass());
  }
}
