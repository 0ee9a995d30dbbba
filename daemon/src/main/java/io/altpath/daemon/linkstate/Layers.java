package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.TopologyRecord;
import java.util.List;
import java.util.Map;

/**
 * Every node and link with its layers: all that a saved state must hold of the network.
 *
 * @param withdrawnNodes those that a feed has withdrawn while the operator has them down. They are
 *     not in the network, and are still down if they return
 * @param withdrawnLinks likewise
 */
public record Layers(
    List<NodeLayers> nodes,
    List<LinkLayers> links,
    Map<String, NodeLayers> withdrawnNodes,
    Map<String, LinkLayers> withdrawnLinks) {
  /** Returns a topology that no one has claimed or changed. */
  public static Layers of(TopologyRecord topology) {
    return new Layers(
        topology.nodes().stream().map(node -> NodeLayers.of(Owners.UNCLAIMED, node)).toList(),
        topology.links().stream().map(link -> LinkLayers.of(Owners.UNCLAIMED, link)).toList(),
        Map.of(),
        Map.of());
  }
}
