package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.routing.table.Choice;
import io.altpath.daemon.routing.table.Finding;
import io.altpath.daemon.routing.table.Table;
import io.altpath.daemon.routing.table.Tables;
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
  private final Tables tables;
  private final Planner planner;

  public Lookups(Conductor conductor, Tables tables, Planner planner) {
    this.conductor = conductor;
    this.tables = tables;
    this.planner = planner;
  }

  /**
   * Answers with no lock and no search, or returns null if the answer takes a search. So does the
   * refusal of an unknown node, which looks through all nodes for near names.
   */
  public @Nullable Answer atOnce(LookupRequest request) {
    if (isUnknown(request.getFrom()) || isUnknown(request.getTo())) {
      return null;
    }
    Question question = ask(request);
    Choice choice = known(question, request.getService(), Table.ANY_PATH);
    return choice == null ? null : answer(question, choice);
  }

  /** Answers, searching on the caller's thread if need be. */
  public Answer resolve(LookupRequest request, Solver solver) {
    return resolve(request, Table.ANY_PATH, solver);
  }

  /** Likewise, passing over the paths that are not eligible. They may be of an earlier network. */
  @SuppressWarnings("ReferenceEquality") // No other predicate is known to let every path through.
  public Answer resolve(LookupRequest request, Predicate<Path> eligible, Solver solver) {
    while (true) {
      Question question = ask(request);
      Choice known = known(question, request.getService(), eligible);
      if (known != null) {
        return answer(question, known);
      }
      Finding finding = new Search(question, eligible, solver).run();
      Table table = question.table();
      if (table != null && question.plain() && eligible == Table.ANY_PATH) {
        table.remember(question.destination(), finding);
      }
      Choice found = finding.choice();
      // A link may have failed during the search.
      if (found.path() == null || found.isUsable(conductor.state().network(), question.needs())) {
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

  private Question ask(LookupRequest request) {
    return Question.of(request, conductor.snapshot(), tables.catalog());
  }

  private @Nullable Choice known(Question question, String service, Predicate<Path> eligible) {
    if (service.isEmpty()) {
      return fromTable(question, eligible);
    }
    Network network = question.snapshot().settled();
    List<Path> planned =
        planner.choices(
            service, network.node(question.from()).id(), network.node(question.to()).id());
    for (int position = 0; position < planned.size(); position++) {
      Path path = planned.get(position);
      if (path.isUsable(network, question.needs().eachPath()) && eligible.test(path)) {
        return Choice.listed(path, null, position);
      }
    }
    Choice ranked = fromTable(question, eligible);
    return ranked == null || ranked.path() == null || ranked.computed()
        ? ranked
        : Choice.listed(ranked.path(), ranked.second(), planned.size() + ranked.position());
  }

  private static @Nullable Choice fromTable(Question question, Predicate<Path> eligible) {
    Table table = question.table();
    if (table == null) {
      return null;
    }
    Choice listed =
        table.choose(question.destination(), question.snapshot(), question.needs(), eligible);
    if (listed != null || !question.plain()) {
      return listed;
    }
    Choice found = table.recall(question.destination(), question.snapshot());
    return found != null
            && (found.path() == null || eligible.test(found.path()))
            && (found.second() == null || eligible.test(found.second()))
        ? found
        : null;
  }

  private static Answer answer(Question question, Choice choice) {
    return new Answer(
        choice,
        question.snapshot().state(),
        question.needs(),
        question.table() != null,
        question.warnings());
  }
}
