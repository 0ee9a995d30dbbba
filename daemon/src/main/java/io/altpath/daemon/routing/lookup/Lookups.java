package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.CachedSearch;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Answers lookups in the link state of the moment, however old the tables are. Any thread may call.
 * A query that names an unknown node, class or service is refused as bad input.
 */
public final class Lookups {
  private final Conductor conductor;
  private final TableScheduler tables;
  private final PlanProvider plan;

  public Lookups(Conductor conductor, TableScheduler tables, PlanProvider plan) {
    this.conductor = conductor;
    this.tables = tables;
    this.plan = plan;
  }

  /**
   * Answers with no lock and no search, or returns null if the answer takes a search. So does the
   * refusal of an unknown node, which looks through all nodes for near names.
   */
  public @Nullable LookupResult fromTables(LookupQuery query) {
    if (isUnknown(query.from()) || isUnknown(query.to())) {
      return null;
    }
    return fromTables(query, conductor.snapshot(), RouteTable.ANY_PATH);
  }

  /** Likewise in a given snapshot, passing over the paths that are not eligible. */
  public @Nullable LookupResult fromTables(
      LookupQuery query, Snapshot snapshot, Predicate<Path> eligible) {
    ResolvedLookup lookup = ResolvedLookup.of(query, snapshot, tables.tableSet());
    SelectedPath selected = withoutSearch(lookup, query.service(), eligible);
    return selected == null ? null : result(lookup, selected);
  }

  /** The classes and the hysteresis in force. */
  public RoutingSettings settings() {
    return tables.tableSet().settings();
  }

  /** Answers, searching on the caller's thread if need be. */
  public LookupResult resolve(LookupQuery query, Solver solver) {
    while (true) {
      LookupResult result = resolve(query, conductor.snapshot(), RouteTable.ANY_PATH, solver);
      SelectedPath found = result.selected();
      // A link may have failed during a search.
      if (!found.computed()
          || found.path() == null
          || found.isUsable(conductor.state().network(), result.namedClass())) {
        return result;
      }
    }
  }

  /**
   * Answers in a given snapshot, passing over the paths that are not eligible. Those may be of
   * another network.
   */
  @SuppressWarnings("ReferenceEquality") // No other predicate is known to let every path through.
  public LookupResult resolve(
      LookupQuery query, Snapshot snapshot, Predicate<Path> eligible, Solver solver) {
    ResolvedLookup lookup = ResolvedLookup.of(query, snapshot, tables.tableSet());
    SelectedPath known = withoutSearch(lookup, query.service(), eligible);
    if (known != null) {
      return result(lookup, known);
    }
    CachedSearch search = new FallbackSearch(lookup, eligible, solver).run();
    RouteTable table = lookup.table();
    if (table != null
        && lookup.noFailuresNamed()
        && eligible == RouteTable.ANY_PATH
        && !snapshot.isHypothetical()) {
      table.cacheSearch(lookup.destination(), search);
    }
    return result(lookup, search.selected());
  }

  /**
   * Calls a listener, which may only wake a thread, whenever an answer may have changed. Returns
   * its removal.
   */
  public Runnable onChange(Runnable listener) {
    Runnable fromConductor = conductor.onChange(listener);
    Runnable fromTables = tables.onChange(listener);
    return () -> {
      fromConductor.run();
      fromTables.run();
    };
  }

  private boolean isUnknown(String node) {
    return !node.isEmpty() && conductor.state().findNode(node) == Network.ABSENT;
  }

  private @Nullable SelectedPath withoutSearch(
      ResolvedLookup lookup, String service, Predicate<Path> eligible) {
    if (service.isEmpty()) {
      return fromTable(lookup, eligible);
    }
    Network network = lookup.snapshot().settled();
    List<Path> planned =
        plan.choices(service, network.node(lookup.from()).id(), network.node(lookup.to()).id());
    for (int position = 0; position < planned.size(); position++) {
      Path path = planned.get(position);
      if (path.isUsable(network, lookup.namedClass().eachPath()) && eligible.test(path)) {
        return SelectedPath.listed(path, null, position);
      }
    }
    SelectedPath ranked = fromTable(lookup, eligible);
    return ranked == null || ranked.path() == null || ranked.computed()
        ? ranked
        : SelectedPath.listed(ranked.path(), ranked.second(), planned.size() + ranked.position());
  }

  static @Nullable SelectedPath fromTable(ResolvedLookup lookup, Predicate<Path> eligible) {
    RouteTable table = lookup.table();
    if (table == null) {
      return null;
    }
    SelectedPath listed =
        table.select(lookup.destination(), lookup.snapshot(), lookup.namedClass(), eligible);
    if (listed != null || !lookup.noFailuresNamed()) {
      return listed;
    }
    SelectedPath found = table.cachedSearch(lookup.destination(), lookup.snapshot());
    return found != null
            && (found.path() == null || eligible.test(found.path()))
            && (found.second() == null || eligible.test(found.second()))
        ? found
        : null;
  }

  private static LookupResult result(ResolvedLookup lookup, SelectedPath selected) {
    return new LookupResult(
        selected,
        lookup.snapshot().state(),
        lookup.namedClass(),
        lookup.table() != null,
        lookup.warnings());
  }
}
