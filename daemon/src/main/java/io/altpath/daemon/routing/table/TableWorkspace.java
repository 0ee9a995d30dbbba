package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.search.table.SourceRoutes;
import io.altpath.search.table.TableSolver;
import io.altpath.solver.Solver;
import org.jspecify.annotations.Nullable;

/** Computes and repairs the tables of one class, and stays warm between them. For one thread. */
final class TableWorkspace {
  private final NamedClass namedClass;
  private final TableSolver ranked;
  private final Solver splits = new Solver(this::poll);
  private Runnable checkpoint = () -> {};

  TableWorkspace(NamedClass namedClass) {
    this.namedClass = namedClass;
    this.ranked = new TableSolver(namedClass.trafficClass(), this::poll);
  }

  NamedClass namedClass() {
    return namedClass;
  }

  /** Sets what the searches call as they go. It may pause them, or stop them by throwing. */
  void setCheckpoint(Runnable next) {
    checkpoint = next;
  }

  /**
   * Returns the heap that the routes found so far will take, or 0 if that is known only at the end.
   */
  long bytesSoFar() {
    return ranked.bytesSoFar();
  }

  /**
   * Computes a whole table, under new automatic thresholds.
   *
   * @param earlier the table whose paths in use stay first within the tolerance
   */
  RouteTable compute(Snapshot now, int source, @Nullable RouteTable earlier, double tolerance) {
    if (namedClass.split() != null) {
      return SplitTable.compute(splits, now, namedClass, source, earlier, tolerance);
    }
    SourceRoutes routes =
        ranked.compute(now.settled(), source, RankedTable.hysteresis(earlier, now, tolerance));
    return new RankedTable(now, namedClass, routes, RouteTable.Origin.COMPUTED, earlier);
  }

  /** Computes only the routes that can have changed. A split table is computed whole. */
  RouteTable repair(Snapshot now, int source, RouteTable earlier, double tolerance) {
    if (!(earlier instanceof RankedTable table) || table.origin() == RouteTable.Origin.INHERITED) {
      return compute(now, source, earlier, tolerance);
    }
    SourceRoutes routes =
        ranked.repair(
            table.sourceRoutes(),
            now.settled(),
            source,
            RankedTable.hysteresis(earlier, now, tolerance));
    return new RankedTable(now, namedClass, routes, RouteTable.Origin.REPAIRED, earlier);
  }

  private boolean poll() {
    checkpoint.run();
    return false;
  }
}
