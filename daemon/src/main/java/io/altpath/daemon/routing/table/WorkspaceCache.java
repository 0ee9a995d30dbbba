package io.altpath.daemon.routing.table;

import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.search.segments.TreeMemory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/**
 * The idle workspaces that were used last. One that is warm has its class's graph compiled, so a
 * repair costs only what has changed. Any thread may call.
 */
final class WorkspaceCache {
  private static final int MAX_IDLE = 6;

  private final Deque<TableWorkspace> idle = new ArrayDeque<>();

  /** For the workspaces that are idle or in use. */
  final TreeCharges trees;

  WorkspaceCache(MemoryAccount account) {
    trees = new TreeCharges(account);
  }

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
      trees.release(idle.removeLast());
    }
  }

  synchronized void clear() {
    idle.forEach(trees::release);
    idle.clear();
  }

  /**
   * Charges the memory account for the IGP's trees that workspaces may cache, at their largest. The
   * charge is never refused: it is bounded, and leaves tables that much less. Any thread may call.
   */
  static final class TreeCharges {
    private record Charge(SegmentView view, TreeMemory memory) {}

    private final MemoryGrant grant;
    private final Map<Object, Charge> charges = new HashMap<>();

    TreeCharges(MemoryAccount account) {
      grant = account.open(MemoryUse.TABLES);
    }

    /** Moves a holder to a network's view, and returns the charge if it were the only holder. */
    @SuppressWarnings("ReferenceEquality") // A view is replaced only when it differs.
    synchronized long hold(Object holder, Network network) {
      SegmentView view = network.segmentView();
      if (view == null) {
        release(holder);
        return 0;
      }
      Charge charge = charges.get(holder);
      if (charge == null || charge.view != view) {
        charge = new Charge(view, TreeMemory.of(view, network.nodes().size()));
        charges.put(holder, charge);
        update();
      }
      return charge.memory.sharedBytes() + charge.memory.ownBytes();
    }

    synchronized void release(Object holder) {
      if (charges.remove(holder) != null) {
        update();
      }
    }

    private void update() {
      Set<SegmentView> views = new HashSet<>();
      long bytes = 0;
      for (Charge each : charges.values()) {
        bytes += each.memory.ownBytes() + (views.add(each.view) ? each.memory.sharedBytes() : 0);
      }
      grant.force(bytes);
    }
  }
}
