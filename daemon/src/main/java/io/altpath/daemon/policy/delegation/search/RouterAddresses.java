package io.altpath.daemon.policy.delegation.search;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.Network;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the router that has an address: as its id, as a host prefix, or on an interface. */
final class RouterAddresses {
  private static final String AMBIGUOUS = "";

  private @Nullable Map<InetAddress, String> owners;
  private long epoch;
  private long generation;

  /** Returns a node's id, or an empty one unless exactly one node has the address. */
  String owner(Snapshot now, InetAddress address) {
    Network network = now.network();
    int node = network.nodeIndex(InetAddresses.toAddrString(address));
    if (node != Network.ABSENT) {
      return network.nodeId(node);
    }
    // Reports of load come too often to index anew for each.
    if (owners == null
        || epoch != now.epoch()
        || (generation != now.state().generation() && !owners.containsKey(address))) {
      owners = index(now.state());
      epoch = now.epoch();
      generation = now.state().generation();
    }
    return owners.getOrDefault(address, AMBIGUOUS);
  }

  private static Map<InetAddress, String> index(LinkState state) {
    Map<InetAddress, String> index = new HashMap<>();
    BiConsumer<InetAddress, String> add =
        (address, node) -> index.merge(address, node, (a, b) -> a.equals(b) ? a : AMBIGUOUS);
    for (NodeRecord node : state.topology().nodes()) {
      if (IpAddresses.isAddress(node.id())) {
        add.accept(IpAddresses.parse(node.id()), node.id());
      }
      node.prefixes().stream()
          .filter(prefix -> prefix.equals(Prefix.of(prefix.address())))
          .forEach(prefix -> add.accept(prefix.address(), node.id()));
    }
    Network network = state.network();
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      for (String address : state.segments().addresses(arc)) {
        add.accept(IpAddresses.parse(address), network.nodeId(network.tail(arc)));
      }
    }
    return index;
  }
}
