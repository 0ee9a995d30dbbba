package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.CachedSearch;
import io.altpath.daemon.routing.table.RelativeBounds;
import io.altpath.daemon.routing.table.RelativeBounds.Verdict;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.List;
import java.util.Map;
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
    ResolvedLookup lookup = ResolvedLookup.of(query, conductor.snapshot(), tables.tableSet());
    SelectedPath selected = withoutSearch(lookup, query.service(), RouteTable.ANY_PATH, false);
    return selected == null ? null : result(lookup, selected);
  }

  /**
   * Answers in a given snapshot, passing over the paths that are not eligible, or returns null if
   * that takes a search for paths. Not for an event loop.
   */
  public @Nullable LookupResult fromTables(
      LookupQuery query, Snapshot snapshot, Predicate<Path> eligible) {
    ResolvedLookup lookup = prioritized(query, snapshot);
    SelectedPath selected = withoutSearch(lookup, query.service(), eligible, true);
    return selected == null ? null : result(lookup, selected);
  }

  /**
   * Rises whenever the answer to a query without a service may change, and before an update is
   * acknowledged.
   */
  public long revision() {
    Snapshot now = conductor.snapshot();
    return now.state().generation() + now.epoch() + tables.revision();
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
    ResolvedLookup lookup = prioritized(query, snapshot);
    SelectedPath known = withoutSearch(lookup, query.service(), eligible, true);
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

  /** Policies and watchers come this way after every change, as do lookups that need a search. */
  private ResolvedLookup prioritized(LookupQuery query, Snapshot snapshot) {
    TableSet tableSet = tables.tableSet();
    ResolvedLookup lookup = ResolvedLookup.of(query, snapshot, tableSet);
    tableSet.prioritize(snapshot.network().nodeId(lookup.from()), lookup.namedClass().name());
    return lookup;
  }

  private boolean isUnknown(String node) {
    return !node.isEmpty() && conductor.state().findNode(node) == Network.ABSENT;
  }

  /**
   * Returns null if the answer takes a search for paths.
   *
   * @param mayCountHops whether it may search for the fewest hops, or must return null for that too
   */
  private @Nullable SelectedPath withoutSearch(
      ResolvedLookup lookup, String service, Predicate<Path> eligible, boolean mayCountHops) {
    if (service.isEmpty()) {
      return fromTable(lookup, eligible, mayCountHops);
    }
    ClassMessages.refuseSegmentLimit(lookup.namedClass().trafficClass(), "the plan's services");
    Network network = lookup.snapshot().settled();
    List<Path> planned =
        plan.choices(service, network.nodeId(lookup.from()), network.nodeId(lookup.to()));
    for (int position = 0; position < planned.size(); position++) {
      SelectedPath choice = SelectedPath.listed(planned.get(position), null, position);
      if (choice.carriesAll(network, lookup.namedClass()) && eligible.test(planned.get(position))) {
        Verdict verdict = checkPlanned(lookup, choice, mayCountHops);
        if (verdict != Verdict.MISSED) {
          return verdict == Verdict.MET ? choice : null;
        }
      }
    }
    SelectedPath ranked = fromTable(lookup, eligible, mayCountHops);
    return ranked == null || ranked.path() == null || ranked.computed()
        ? ranked
        : SelectedPath.listed(ranked.path(), ranked.second(), planned.size() + ranked.position());
  }

  private static Verdict checkPlanned(
      ResolvedLookup lookup, SelectedPath choice, boolean mayCountHops) {
    Network network = lookup.snapshot().settled();
    RouteTable table = lookup.table();
    RelativeBounds bounds =
        table != null && lookup.noFailuresNamed()
            ? table.relativeBounds()
            : new RelativeBounds(lookup.namedClass(), network.nodeId(lookup.from()));
    Map<Objective, Threshold> thresholds =
        table == null
            ? lookup.namedClass().trafficClass().thresholds()
            : table.thresholds(lookup.destination());
    return bounds.check(choice, network, thresholds, /* ranked= */ false, mayCountHops);
  }

  /** Returns a listed path or a cached search that meets the class. See {@link #withoutSearch}. */
  static @Nullable SelectedPath fromTable(
      ResolvedLookup lookup, Predicate<Path> eligible, boolean mayCountHops) {
    RouteTable table = lookup.table();
    if (table == null) {
      return null;
    }
    int destination = lookup.destination();
    Snapshot now = lookup.snapshot();
    SelectedPath listed = table.select(destination, now, lookup.namedClass(), eligible);
    Verdict verdict =
        listed == null ? Verdict.MISSED : table.check(destination, listed, now, mayCountHops);
    if (verdict != Verdict.MISSED) {
      return verdict == Verdict.MET ? listed : null;
    }
    SelectedPath found = lookup.noFailuresNamed() ? table.cachedSearch(destination, now) : null;
    return found != null
            && (found.path() == null || eligible.test(found.path()))
            && (found.second() == null || eligible.test(found.second()))
            && table.check(destination, found, now, mayCountHops) == Verdict.MET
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
