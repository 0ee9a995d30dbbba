package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.TableSlot.Entry;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.HeapGuard;
import io.altpath.graph.Network;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One renewal of one table. It runs on a thread of the pool, and changes nothing in its slot. */
final class TableJob implements SolverPool.Job {
  /** What jobs share with their scheduler. Any thread may call. */
  interface Context {
    /** The snapshot to compute on. */
    Snapshot snapshot();

    double hysteresis();

    long nowNs();

    TableMemory openMemory(TableSlot slot);

    void finished(TableJob job);
  }

  /** How a job ended. */
  enum Outcome {
    RENEWED,
    /** The table needed no renewal after all, or its slot was retired. */
    UNCHANGED,
    NO_ROOM,
    FAILED
  }

  final TableSlot slot;
  final Renewal renewal;
  private final Context context;
  private final WorkspaceCache workspaces;
  private long treeBytes;

  // Set by the time that it has finished.
  Outcome outcome = Outcome.UNCHANGED;
  @Nullable Entry result;
  long wantedBytes;
  long workNs;

  TableJob(TableSlot slot, Renewal renewal, Context context, WorkspaceCache workspaces) {
    this.slot = slot;
    this.renewal = renewal;
    this.context = context;
    this.workspaces = workspaces;
  }

  @Override
  public String group() {
    return slot.namedClass().name();
  }

  @Override
  public boolean isUrgent() {
    return slot.inDemand;
  }

  @Override
  public void run(Runnable checkpoint) {
    long startNs = context.nowNs();
    TableMemory memory = context.openMemory(slot);
    try {
      result = renew(memory, checkpoint, startNs);
      outcome = result == null ? Outcome.UNCHANGED : Outcome.RENEWED;
    } catch (CancellationException retired) {
      outcome = Outcome.UNCHANGED;
    } catch (LimitExceededException noRoom) {
      outcome = Outcome.NO_ROOM;
      wantedBytes = memory.wantedBytes() + treeBytes;
      workspaces.clear();
    } catch (RuntimeException | Error fault) {
      outcome = Outcome.FAILED;
      Log.error("computing a table failed, and will be tried again", fault);
    }
    if (result == null) {
      memory.close();
    }
    workNs = context.nowNs() - startNs;
    context.finished(this);
  }

  /** Returns null if the table can stay. */
  private @Nullable Entry renew(TableMemory memory, Runnable checkpoint, long startNs) {
    Snapshot now = context.snapshot();
    int source = now.network().nodeIndex(slot.source());
    Entry old = slot.entry();
    if (slot.retired || source == Network.ABSENT || (old != null && canStay(old.table(), now))) {
      return null;
    }
    long replacedBytes = old == null ? 0 : old.memory().bytes();
    TableWorkspace workspace = workspaces.take(slot.namedClass());
    workspace.setCheckpoint(
        () -> {
          checkpoint.run();
          if (slot.retired) {
            throw new CancellationException("the table is no longer wanted");
          }
          memory.grow(workspace.bytesSoFar(), replacedBytes);
          HeapGuard.check("this table");
        });
    RouteTable table = solve(workspace, now, source, old == null ? null : old.table());
    workspace.setCheckpoint(() -> {});
    workspaces.put(workspace);
    table.relativeBounds().prepare(now.settled());
    memory.reserve(table.heapBytes(), replacedBytes);
    memory.settle(memory.bytes());
    boolean repaired = old != null && table.origin() == RouteTable.Origin.REPAIRED;
    long wholeNs = repaired ? Objects.requireNonNull(old).wholeNs() : context.nowNs() - startNs;
    return new Entry(table, memory, table.count(), startNs, wholeNs);
  }

  /** A workspace that throws is dropped, and its trees with it. */
  private RouteTable solve(
      TableWorkspace workspace, Snapshot now, int source, @Nullable RouteTable old) {
    if (slot.namedClass().trafficClass().limitsSegments()) {
      treeBytes = workspaces.trees.hold(workspace, now.settled());
    }
    try {
      return old == null || renewal == Renewal.WHOLE
          ? workspace.compute(now, source, old, context.hysteresis())
          : workspace.repair(now, source, old, context.hysteresis());
    } catch (RuntimeException | Error stopped) {
      workspaces.trees.release(workspace);
      throw stopped;
    }
  }

  private boolean canStay(RouteTable table, Snapshot now) {
    return renewal == Renewal.CHECK && !table.hasLostFirstChoice(now) && !table.hasGainedPath(now);
  }
}
