package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.TopologyRecord;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
    Map<String, LinkLayers> withdrawnLinks,
    Map<ElementId, Drain> drains) {
  /** Who has asked for the drains that a file marks. */
  public static final String TOPOLOGY_FILE = "the topology file";

  /**
   * Returns a topology that no one has claimed or changed. What it marks as drained can be
   * undrained.
   */
  public static Layers of(TopologyRecord topology) {
    Map<ElementId, Drain> drains = new LinkedHashMap<>();
    Stream.concat(
            topology.nodes().stream()
                .filter(NodeRecord::drained)
                .map(node -> ElementId.node(node.id())),
            topology.links().stream()
                .filter(LinkRecord::drained)
                .map(link -> ElementId.link(link.id())))
        .forEach(
            subject ->
                drains.put(subject, new Drain(subject, "", TOPOLOGY_FILE, Instant.EPOCH, null)));
    return new Layers(
        topology.nodes().stream().map(node -> NodeLayers.of(Owners.UNCLAIMED, node)).toList(),
        topology.links().stream().map(link -> LinkLayers.of(Owners.UNCLAIMED, link)).toList(),
        Map.of(),
        Map.of(),
        drains);
  }
}
