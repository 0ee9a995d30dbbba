package io.altpath.daemon.app;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.support.input.BadInputException;

/** Which node the daemon runs on: the one that FRR names, or else its only source. */
final class LocalRouter {
  private final Conductor conductor;
  private final TableScheduler tables;
  private volatile String learnt = "";

  LocalRouter(Conductor conductor, TableScheduler tables) {
    this.conductor = conductor;
    this.tables = tables;
  }

  void learn(String id) {
    learnt = id;
    tables.setOwnSource(id);
  }

  /** Returns the node's id, which is empty while it is unknown. */
  String id() {
    if (!learnt.isEmpty()) {
      return learnt;
    }
    LinkState state = conductor.state();
    try {
      return state.node(tables.tableSet().requireFrom("", state)).id();
    } catch (BadInputException noSingleSource) {
      return "";
    }
  }
}
