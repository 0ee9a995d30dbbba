package io.altpath.daemon.feed.bgpls;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.NodeDescriptor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The node ids of the routers in one IGP: the router id, or else the system id in decimal.
 *
 * @param isis the router ids of IS-IS systems. In OSPF a router's descriptor holds its own
 */
record RouterIds(Map<RouterIds.IsisSystem, String> isis) {
  /** An IS-IS router, in both levels. */
  record IsisSystem(long instance, long id) {
    // As in a NodeDescriptor, the record's own would be slow.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof IsisSystem system && instance == system.instance && id == system.id;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(instance * 1_000_003 + id);
    }
  }

  /**
   * Returns the ids after a change, given the one that each node states. A system that stops
   * stating its id, as in FRR, keeps it.
   */
  RouterIds after(Map<NodeDescriptor, String> nodes, Warnings warnings) {
    Map<IsisSystem, String> ids = new HashMap<>();
    nodes.forEach(
        (node, id) -> {
          if (!id.isEmpty()) {
            ids.putIfAbsent(new IsisSystem(node.instance(), node.router()), id);
          }
        });
    Multiset<String> claims = HashMultiset.create();
    ids.forEach((system, id) -> claims.add(system.instance + " " + id));
    // Two routers must not be taken for one.
    for (var rest = ids.entrySet().iterator(); rest.hasNext(); ) {
      Map.Entry<IsisSystem, String> each = rest.next();
      if (claims.count(each.getKey().instance + " " + each.getValue()) > 1) {
        warnings.count("router", "with the router id of another, and so named by system id");
        rest.remove();
      }
    }
    for (NodeDescriptor node : nodes.keySet()) {
      IsisSystem system = new IsisSystem(node.instance(), node.router());
      String last = node.protocol().isIsis() && !ids.containsKey(system) ? isis.get(system) : null;
      if (last != null && !claims.contains(system.instance + " " + last)) {
        ids.put(system, last);
      }
    }
    return new RouterIds(ids);
  }

  /** Returns the id of a router in the same IGP as a node. */
  String of(NodeDescriptor near, long router) {
    if (!near.protocol().isIsis()) {
      return NodeDescriptor.dotted(router);
    }
    String id = isis.get(new IsisSystem(near.instance(), router));
    return id == null ? Long.toString(router) : id;
  }

  /** Returns the id of a router or a LAN. */
  String of(NodeDescriptor node) {
    return node.isLan() ? node.igpId() : of(node, node.router());
  }

  /**
   * Returns the router id that an IS-IS router states, or empty. Its links may give it too, so that
   * it keeps its name if its own attribute is discarded.
   */
  static String stated(NodeDescriptor node, List<Advertisement> advertised) {
    if (!node.protocol().isIsis() || node.isLan()) {
      return "";
    }
    String found = "";
    for (Advertisement each : advertised) {
      String id = each.attribute().node().routerId();
      if (!id.isEmpty() && each.nlri().subject() instanceof Nlri.Node) {
        return id;
      }
      found = id.compareTo(found) > 0 ? id : found;
    }
    return found;
  }
}
