package io.altpath.daemon.api.operations;

import io.altpath.daemon.api.messages.ExplainMessages;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.explain.Explainer;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.solver.Solver;
import io.altpath.v1.ExplainRequest;
import io.altpath.v1.ExplainResponse;

/** Answers the call Explain in one snapshot. It searches, so no event loop calls. */
public record ExplainCalls(Conductor conductor, TableScheduler tables, Lookups lookups) {
  public ExplainResponse answer(ExplainRequest request, Solver solver) {
    Snapshot snapshot = conductor.snapshot();
    TableSet tableSet = tables.tableSet();
    int from = tableSet.requireFrom(request.getFrom(), snapshot.state());
    int to = snapshot.state().requireDestination(request.getTo(), from);
    LookupQuery query = LookupQuery.of(request.getFrom(), request.getTo(), request.getClassName());
    LookupResult answer = lookups.resolve(query, snapshot, RouteTable.ANY_PATH, solver);
    Explainer.Stability stability =
        new Explainer.Stability(
            tableSet.table(snapshot.network().nodeId(from), answer.namedClass()),
            tableSet.settings().hysteresis(),
            conductor::holdDownLeft);
    return ExplainMessages.toMessage(
        new Explainer(snapshot, from, to, answer, stability, solver)
            .explain(request.getPathList()));
  }
}
