package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.schema.DrainMessages;
import io.altpath.v1.StatusResponse;

/**
 * Writes the network's part of the status. That runs on the event loop, so it counts once an epoch.
 */
final class NetworkStatus {
  private record Outages(long epoch, int nodes, int links) {}

  private volatile Outages outages = new Outages(-1, 0, 0);

  void addTo(StatusResponse.Builder status, Snapshot now) {
    TopologyRecord topology = now.state().topology();
    Outages counted = outages;
    if (counted.epoch != now.epoch()) {
      counted =
          new Outages(
              now.epoch(),
              (int) topology.nodes().stream().filter(NodeRecord::down).count(),
              (int) topology.links().stream().filter(NetworkStatus::isDown).count());
      outages = counted;
    }
    status
        .setGeneration(now.state().generation())
        .setNodes(topology.nodes().size())
        .setLinks(topology.links().size())
        .setNodesDown(counted.nodes)
        .setLinksDown(counted.links)
        .setHeldDown(now.heldDown());
    Layers layers = now.state().layers();
    layers.drains().values().forEach(drain -> status.addDrains(DrainMessages.toMessage(drain)));
  }

  private static boolean isDown(LinkRecord link) {
    return link.forward().down() || (link.back() != null && link.back().down());
  }
}
