package io.altpath.daemon.routing.lookup;

import com.google.common.collect.Sets;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A lookup, with its names resolved in one snapshot.
 *
 * @param namedClass the class, avoiding what the caller knows to have failed
 * @param table null unless one has this route
 * @param destination the table's index of the node {@code to}
 */
record ResolvedLookup(
    Snapshot snapshot,
    int from,
    int to,
    NamedClass namedClass,
    boolean noFailuresNamed,
    @Nullable RouteTable table,
    int destination,
    List<String> warnings) {
  private static final int MAX_WARNINGS = 16;

  static ResolvedLookup of(LookupQuery query, Snapshot snapshot, TableSet tableSet) {
    LinkState state = snapshot.state();
    int from = tableSet.requireFrom(query.from(), state);
    int to = state.requireDestination(query.to(), from);
    NamedClass namedClass = tableSet.settings().requireClass(query.className());
    RouteTable table = tableSet.table(state.network().nodeId(from), namedClass);
    int destination =
        table == null ? Network.ABSENT : table.destination(state.network().nodeId(to));
    boolean noFailuresNamed = query.failures().isEmpty();
    List<String> warnings = noFailuresNamed ? List.of() : new ArrayList<>();
    return new ResolvedLookup(
        snapshot,
        from,
        to,
        noFailuresNamed
            ? namedClass
            : avoidingFailures(namedClass, query.failures(), state, warnings),
        noFailuresNamed,
        destination == Network.ABSENT ? null : table,
        destination,
        warnings);
  }

  /** What is unknown is not refused, since a feed may have removed it for that very failure. */
  private static NamedClass avoidingFailures(
      NamedClass namedClass,
      LookupQuery.Failures failures,
      LinkState state,
      List<String> warnings) {
    Network network = state.network();
    Set<String> links = Set.copyOf(failures.links());
    Set<Integer> srlgs = Set.copyOf(failures.srlgs());
    Set<String> nodes = new HashSet<>();
    for (String id : failures.links()) {
      if (network.linkIndex(id) == Network.ABSENT && warnings.size() < MAX_WARNINGS) {
        warnings.add("failed_links: no link has the id " + SafeText.quote(id));
      }
    }
    for (String name : failures.nodes()) {
      int node = state.findNode(name);
      if (node != Network.ABSENT) {
        nodes.add(network.node(node).id());
      } else if (warnings.size() < MAX_WARNINGS) {
        warnings.add("failed_nodes: no single node has the id or name " + SafeText.quote(name));
      }
    }
    return avoiding(namedClass, links, nodes, srlgs);
  }

  static NamedClass avoiding(
      NamedClass namedClass, Set<String> links, Set<String> nodes, Set<Integer> srlgs) {
    return namedClass.with(
        trafficClass ->
            trafficClass.toBuilder()
                .avoidLinks(Sets.union(trafficClass.avoidLinks(), links))
                .avoidNodes(Sets.union(trafficClass.avoidNodes(), nodes))
                .avoidSrlgs(Sets.union(trafficClass.avoidSrlgs(), srlgs))
                .build());
  }
}
