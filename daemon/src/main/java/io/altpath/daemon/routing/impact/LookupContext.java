package io.altpath.daemon.routing.impact;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.lookup.SourceLookups;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.solver.Solver;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A snapshot, and the tables from which lookups in it are answered. Any thread may use it. */
public final class LookupContext {
  private final Snapshot snapshot;
  private final @Nullable TableSet tables;
  private final Supplier<Solver> solvers;

  private LookupContext(Snapshot snapshot, @Nullable TableSet tables, Supplier<Solver> solvers) {
    this.snapshot = snapshot;
    this.tables = tables;
    this.solvers = solvers;
  }

  /**
   * Stands for a daemon as it is. All work stays on the caller's thread, to spare its lookups.
   *
   * @param solvers gives the calling thread's solver
   */
  public static LookupContext ofDaemon(
      Snapshot snapshot, TableSet tables, Supplier<Solver> solvers) {
    return new LookupContext(snapshot, tables, solvers);
  }

  /**
   * Stands for a daemon that has just started, with every node as a source. Each table is computed
   * when it is needed, on all processors.
   */
  public static LookupContext offline(LinkState state) {
    return new LookupContext(new Snapshot(state), null, ThreadLocal.withInitial(Solver::new)::get);
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  SourceLookups lookups(int source, NamedClass namedClass) {
    Solver solver = solvers.get();
    RouteTable table =
        tables == null
            ? RouteTable.of(snapshot, namedClass, source)
            : tables.table(snapshot.network().nodeId(source), namedClass);
    return new SourceLookups(snapshot, source, namedClass, table, solver);
  }

  /** Runs jobs as their results are asked for, so that few are held at once. Keeps their order. */
  <J, R> Iterator<R> map(List<J> jobs, Function<J, R> work) {
    if (tables != null) {
      return Iterators.transform(jobs.iterator(), work::apply);
    }
    int batchSize = 16 * Runtime.getRuntime().availableProcessors();
    return Iterators.concat(
        Iterators.transform(
            Lists.partition(jobs, batchSize).iterator(),
            batch -> batch.parallelStream().map(work).toList().iterator()));
  }
}
