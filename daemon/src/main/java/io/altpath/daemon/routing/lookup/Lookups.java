package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.routing.table.CachedSearch;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import io.altpath.v1.LookupRequest;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Answers lookups in the link state of the moment, however old the tables are. Any thread may call.
 * A request that names an unknown node, class or service is refused as bad input.
 */
public final class Lookups {
  private final Conductor conductor;
  private final TableScheduler tables;
  private final PlanProvider planner;

  public Lookups(Conductor conductor, TableScheduler tables, PlanProvider planner) {
    this.conductor = conductor;
    this.tables = tables;
    this.planner = planner;
  }

  /**
   * Answers with no lock and no search, or returns null if the answer takes a search. So does the
   * refusal of an unknown node, which looks through all nodes for near names.
   */
  public @Nullable LookupResult fromTables(LookupRequest request) {
    if (isUnknown(request.getFrom()) || isUnknown(request.getTo())) {
      return null;
    }
    ResolvedLookup question = ask(request);
    SelectedPath choice = withoutSearch(question, request.getService(), RouteTable.ANY_PATH);
    return choice == null ? null : answer(question, choice);
  }

  /** Answers, searching on the caller's thread if need be. */
  public LookupResult resolve(LookupRequest request, Solver solver) {
    return resolve(request, RouteTable.ANY_PATH, solver);
  }

  /** Likewise, passing over the paths that are not eligible. They may be of an earlier network. */
  @SuppressWarnings("ReferenceEquality") // No other predicate is known to let every path through.
  public LookupResult resolve(LookupRequest request, Predicate<Path> eligible, Solver solver) {
    while (true) {
      ResolvedLookup question = ask(request);
      SelectedPath known = withoutSearch(question, request.getService(), eligible);
      if (known != null) {
        return answer(question, known);
      }
      CachedSearch finding = new FallbackSearch(question, eligible, solver).run();
      RouteTable table = question.table();
      if (table != null && question.plain() && eligible == RouteTable.ANY_PATH) {
        table.cacheSearch(question.destination(), finding);
      }
      SelectedPath found = finding.selected();
      // A link may have failed during the search.
      if (found.path() == null
          || found.isUsable(conductor.state().network(), question.namedClass())) {
        return answer(question, found);
      }
    }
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

  private ResolvedLookup ask(LookupRequest request) {
    return ResolvedLookup.of(request, conductor.snapshot(), tables.tableSet());
  }

  private @Nullable SelectedPath withoutSearch(
      ResolvedLookup question, String service, Predicate<Path> eligible) {
    if (service.isEmpty()) {
      return fromTable(question, eligible);
    }
    Network network = question.snapshot().settled();
    List<Path> planned =
        planner.choices(
            service, network.node(question.from()).id(), network.node(question.to()).id());
    for (int position = 0; position < planned.size(); position++) {
      Path path = planned.get(position);
      if (path.isUsable(network, question.namedClass().eachPath()) && eligible.test(path)) {
        return SelectedPath.listed(path, null, position);
      }
    }
    SelectedPath ranked = fromTable(question, eligible);
    return ranked == null || ranked.path() == null || ranked.computed()
        ? ranked
        : SelectedPath.listed(ranked.path(), ranked.second(), planned.size() + ranked.position());
  }

  private static @Nullable SelectedPath fromTable(
      ResolvedLookup question, Predicate<Path> eligible) {
    RouteTable table = question.table();
    if (table == null) {
      return null;
    }
    SelectedPath listed =
        table.choose(question.destination(), question.snapshot(), question.namedClass(), eligible);
    if (listed != null || !question.plain()) {
      return listed;
    }
    SelectedPath found = table.cachedSearch(question.destination(), question.snapshot());
    return found != null
            && (found.path() == null || eligible.test(found.path()))
            && (found.second() == null || eligible.test(found.second()))
        ? found
        : null;
  }

  private static LookupResult answer(ResolvedLookup question, SelectedPath choice) {
    return new LookupResult(
        choice,
        question.snapshot().state(),
        question.namedClass(),
        question.table() != null,
        question.warnings());
  }
}
