package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RankedTable;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The lookups of one source and class in one snapshot, for analyses that ask many. They choose the
 * paths that {@link Lookups} would, but cache nothing and do not explain a lack of paths, which
 * spares most searches. Nodes and risks go by the snapshot's indices. For one thread.
 */
public final class SourceLookups {
  /** A lookup's path, or a split's two, in the snapshot's network. */
  public record ChosenPaths(@Nullable Path first, @Nullable Path second) {
    static final ChosenPaths NONE = new ChosenPaths(null, null);

    public boolean hasSameLinks(ChosenPaths other) {
      return sameLinks(first, other.first) && sameLinks(second, other.second);
    }

    private static boolean sameLinks(@Nullable Path one, @Nullable Path other) {
      return one == null ? other == null : (other != null && one.hasSameLinks(other));
    }
  }

  private final Snapshot snapshot;
  private final int from;
  private final NamedClass namedClass;
  private final @Nullable RouteTable table;
  private final List<Risk> failures;
  private final Solver solver;

  /** With no table, every lookup is a search. */
  public SourceLookups(
      Snapshot snapshot,
      int from,
      NamedClass namedClass,
      @Nullable RouteTable table,
      Solver solver) {
    this(snapshot, from, namedClass, table, List.of(), solver);
  }

  private SourceLookups(
      Snapshot snapshot,
      int from,
      NamedClass namedClass,
      @Nullable RouteTable table,
      List<Risk> failures,
      Solver solver) {
    this.snapshot = snapshot;
    this.from = from;
    this.namedClass = namedClass;
    this.table = table;
    this.failures = failures;
    this.solver = solver;
  }

  /** Returns the lookups of a caller who names these failures. */
  public SourceLookups under(List<Risk> failed) {
    if (failed.isEmpty()) {
      return this;
    }
    Network network = snapshot.network();
    Set<String> links = new HashSet<>();
    Set<String> nodes = new HashSet<>();
    Set<Integer> srlgs = new HashSet<>();
    for (Risk risk : failed) {
      switch (risk.kind()) {
        case LINK -> links.add(network.linkId(risk.index()));
        case NODE -> nodes.add(network.nodeId(risk.index()));
        case SRLG -> srlgs.add(risk.index());
      }
    }
    NamedClass avoiding = ResolvedLookup.avoiding(namedClass, links, nodes, srlgs);
    return new SourceLookups(snapshot, from, avoiding, table, failed, solver);
  }

  public ChosenPaths to(int to) {
    if (hasFailedEnd(to)) {
      return ChosenPaths.NONE;
    }
    int destination =
        table == null ? Network.ABSENT : table.destination(snapshot.network().nodeId(to));
    ResolvedLookup lookup =
        new ResolvedLookup(
            snapshot,
            from,
            to,
            namedClass,
            failures.isEmpty(),
            destination == Network.ABSENT ? null : table,
            destination,
            List.of());
    SelectedPath selected = Lookups.fromTable(lookup, RouteTable.ANY_PATH, true);
    if (selected == null) {
      if (isUnprotected(destination)) {
        return ChosenPaths.NONE;
      }
      selected = new FallbackSearch(lookup, RouteTable.ANY_PATH, solver).run().selected();
    }
    return new ChosenPaths(present(selected.path()), present(selected.second()));
  }

  /** Whether the source or this destination is among the failures. */
  public boolean hasFailedEnd(int to) {
    return !failures.isEmpty()
        && (failures.contains(new Risk(Risk.Kind.NODE, from))
            || failures.contains(new Risk(Risk.Kind.NODE, to)));
  }

  /** Whether the table has already proved that no path avoids one of the failures. */
  private boolean isUnprotected(int destination) {
    return table instanceof RankedTable ranked
        && ranked.isCurrent(snapshot)
        && snapshot.heldDown() == 0
        && !Collections.disjoint(ranked.route(destination).unprotected(), failures);
  }

  private @Nullable Path present(@Nullable Path path) {
    Network now = snapshot.network();
    return path == null || path.network() == now ? path : Objects.requireNonNull(path.in(now));
  }
}
