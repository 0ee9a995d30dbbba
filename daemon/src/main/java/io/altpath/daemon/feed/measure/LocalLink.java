package io.altpath.daemon.feed.measure;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.graph.Network;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * A link of this router, with the interface that it leaves by.
 *
 * @param deviceIndex changes when an interface is made again under its old name
 * @param neighbour the addresses at the far end, with the one to probe first; may be empty
 */
record LocalLink(String id, String device, int deviceIndex, List<InetAddress> neighbour) {

  /**
   * Matches the links that leave a node to interfaces by their addresses.
   *
   * @param unmatched hears the id of each link whose addresses name no interface, or several
   */
  static List<LocalLink> find(LinkState state, String router, Consumer<String> unmatched)
      throws IOException {
    SetMultimap<InetAddress, NetworkInterface> devices = HashMultimap.create();
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      if (!each.isLoopback()) {
        each.inetAddresses().forEach(address -> devices.put(address, each));
      }
    }
    Network network = state.network();
    int node = network.nodeIndex(router);
    List<LocalLink> links = new ArrayList<>();
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      if (network.tail(arc) != node || network.state(arc) == null) {
        continue;
      }
      String id = network.linkId(Network.linkOf(arc));
      List<NetworkInterface> own =
          parse(state.segments().addresses(arc)).stream()
              .flatMap(address -> devices.get(address).stream())
              .distinct()
              .toList();
      if (own.size() == 1) {
        links.add(
            new LocalLink(
                id,
                own.get(0).getName(),
                own.get(0).getIndex(),
                parse(state.segments().nextHops(arc))));
      } else {
        unmatched.accept(id);
      }
    }
    return links;
  }

  private static List<InetAddress> parse(List<String> addresses) {
    return addresses.stream()
        .map(IpAddresses::parse)
        .filter(IpAddresses::namesOneInterface)
        .sorted(Comparator.comparing(AddressFamily::of))
        .toList();
  }
}
