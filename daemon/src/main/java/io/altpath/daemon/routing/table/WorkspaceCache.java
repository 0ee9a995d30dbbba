package io.altpath.daemon.routing.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * The idle workspaces that were used last. One that is warm has its class's graph compiled, so a
 * repair costs only what has changed. Any thread may call.
 */
final class WorkspaceCache {
  private static final int MAX_IDLE = 6;

  private final Deque<TableWorkspace> idle = new ArrayDeque<>();

  @SuppressWarnings("ReferenceEquality") // A reload makes new classes.
  synchronized TableWorkspace take(NamedClass namedClass) {
    for (Iterator<TableWorkspace> each = idle.iterator(); each.hasNext(); ) {
      TableWorkspace workspace = each.next();
      if (workspace.namedClass() == namedClass) {
        each.remove();
        return workspace;
      }
    }
    return new TableWorkspace(namedClass);
  }

  synchronized void put(TableWorkspace workspace) {
    idle.addFirst(workspace);
    if (idle.size() > MAX_IDLE) {
      idle.removeLast();
    }
  }

  synchronized void clear() {
    idle.clear();
  }
}
