package io.altpath.daemon.routing.impact;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.routing.impact.ImpactAnalysis.RouteImpact;
import io.altpath.daemon.routing.lookup.SourceLookups;
import io.altpath.daemon.routing.lookup.SourceLookups.ChosenPaths;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the precomputed routes before a drain with what lookups answer straight after it. */
public final class DrainImpact {
  private record Table(String source, NamedClass namedClass, @Nullable RouteTable routes) {}

  private final Snapshot before;
  private final List<Table> tables;

  /** Takes note of how things stand, which costs no search. */
  public DrainImpact(Snapshot before, TableSet tableSet) {
    this.before = before;
    this.tables =
        tableSet.slots().stream()
            .map(slot -> new Table(slot.source(), slot.namedClass(), slot.table()))
            .toList();
  }

  public Snapshot before() {
    return before;
  }

  /**
   * Returns that snapshot with a change of drains, and nothing else that may have happened since.
   */
  public Snapshot after(DrainChange change) {
    LinkState state = before.state().after(List.of(change));
    Network network = state.network();
    List<Link> links = new ArrayList<>();
    List<Node> nodes = new ArrayList<>();
    for (Drain drain : change.begun()) {
      String id = drain.subject().id();
      if (drain.subject().isLink() && network.linkIndex(id) != Network.ABSENT) {
        links.add(network.link(network.linkIndex(id)));
      } else if (!drain.subject().isLink() && network.nodeIndex(id) != Network.ABSENT) {
        nodes.add(new Node(id, true, before.settled().node(network.nodeIndex(id)).down()));
      }
    }
    Network settled =
        before.heldDown() == 0 ? network : before.settled().withLinks(links).withNodes(nodes);
    return Snapshot.hypothetical(state, settled, before.heldDown(), before.igp());
  }

  /** Hands over each route whose answer differs in a snapshot from {@link #after}. */
  public void forEachChange(Snapshot after, Solver solver, Consumer<RouteImpact> changes) {
    for (Table table : tables) {
      int from = before.network().nodeIndex(table.source);
      if (from == Network.ABSENT) {
        continue;
      }
      // In two passes, since the solver compiles a graph for each network.
      List<ChosenPaths> old = answers(before, from, table, solver);
      List<ChosenPaths> next = answers(after, from, table, solver);
      for (int i = 0; i < old.size(); i++) {
        if (!old.get(i).hasSameLinks(next.get(i))) {
          changes.accept(
              new RouteImpact(
                  table.namedClass, from, i < from ? i : i + 1, old.get(i), next.get(i), false));
        }
      }
    }
  }

  private static List<ChosenPaths> answers(
      Snapshot snapshot, int from, Table table, Solver solver) {
    SourceLookups lookups =
        new SourceLookups(snapshot, from, table.namedClass, table.routes, solver);
    return IntStream.range(0, snapshot.network().nodes().size())
        .filter(to -> to != from)
        .mapToObj(lookups::to)
        .toList();
  }
}
