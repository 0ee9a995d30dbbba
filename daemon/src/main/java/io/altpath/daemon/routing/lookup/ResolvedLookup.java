package io.altpath.daemon.routing.lookup;

import com.google.common.collect.Sets;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.v1.LookupRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A lookup, with its names resolved in one snapshot.
 *
 * @param needs the class, avoiding what the caller knows to have failed
 * @param plain whether the caller named no failure
 * @param table null unless one has this route
 * @param destination the table's index of the node {@code to}
 */
record ResolvedLookup(
    Snapshot snapshot,
    int from,
    int to,
    NamedClass namedClass,
    boolean plain,
    @Nullable RouteTable table,
    int destination,
    List<String> warnings) {
  private static final int MAX_WARNINGS = 16;

  static ResolvedLookup of(LookupRequest request, Snapshot snapshot, TableSet catalog) {
    LinkState state = snapshot.state();
    int from = catalog.requireFrom(request.getFrom(), state);
    int to = state.requireDestination(request.getTo(), from);
    NamedClass namedClass = catalog.settings().requireClass(request.getClassName());
    RouteTable table = catalog.table(state.network().nodeId(from), namedClass);
    int destination =
        table == null ? Network.ABSENT : table.destination(state.network().nodeId(to));
    boolean plain =
        request.getFailedLinksCount()
                + request.getFailedNodesCount()
                + request.getFailedSrlgsCount()
            == 0;
    List<String> warnings = plain ? List.of() : new ArrayList<>();
    return new ResolvedLookup(
        snapshot,
        from,
        to,
        plain ? namedClass : avoidingFailures(namedClass, request, state, warnings),
        plain,
        destination == Network.ABSENT ? null : table,
        destination,
        warnings);
  }

  /** What is unknown is not refused, since a feed may have removed it for that very failure. */
  private static NamedClass avoidingFailures(
      NamedClass namedClass, LookupRequest request, LinkState state, List<String> warnings) {
    Network network = state.network();
    Set<String> links = Set.copyOf(request.getFailedLinksList());
    Set<Integer> srlgs = Set.copyOf(request.getFailedSrlgsList());
    Set<String> nodes = new HashSet<>();
    for (String id : request.getFailedLinksList()) {
      if (network.linkIndex(id) == Network.ABSENT && warnings.size() < MAX_WARNINGS) {
        warnings.add("failed_links: no link has the id " + SafeText.quote(id));
      }
    }
    for (String name : request.getFailedNodesList()) {
      int node = state.findNode(name);
      if (node != Network.ABSENT) {
        nodes.add(network.node(node).id());
      } else if (warnings.size() < MAX_WARNINGS) {
        warnings.add("failed_nodes: no single node has the id or name " + SafeText.quote(name));
      }
    }
    return namedClass.with(
        needs ->
            needs.toBuilder()
                .avoidLinks(Sets.union(needs.avoidLinks(), links))
                .avoidNodes(Sets.union(needs.avoidNodes(), nodes))
                .avoidSrlgs(Sets.union(needs.avoidSrlgs(), srlgs))
                .build());
  }
}
