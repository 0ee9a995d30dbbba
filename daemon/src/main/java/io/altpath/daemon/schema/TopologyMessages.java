package io.altpath.daemon.schema;

import io.altpath.daemon.model.DerivedLinkIds;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * Validates and converts a whole topology. A <em>resolved</em> one lists all its nodes, and its
 * links are resolved and have ids. Resolving it again changes nothing.
 */
public final class TopologyMessages {
  private TopologyMessages() {}

  /** Resolves a topology. Refusals have places such as "links[3]". */
  public static Topology resolve(Topology topology, Warnings warnings) {
    return resolve(topology, warnings, i -> "nodes[" + i + "]", i -> "links[" + i + "]");
  }

  /** Resolves a topology whose nodes and links have these places, by index. */
  public static Topology resolve(
      Topology topology,
      Warnings warnings,
      IntFunction<String> nodePlace,
      IntFunction<String> linkPlace) {
    InputLimits.requireAtMost(topology.getNodesCount(), InputLimits.NODES, "nodes");
    InputLimits.requireAtMost(topology.getLinksCount(), InputLimits.LINKS, "links");
    Map<String, Node> nodes = declared(topology.getNodesList(), nodePlace);
    boolean impliesNodes = nodes.isEmpty();
    Set<String> linkIds = new HashSet<>();
    Topology.Builder resolved = Topology.newBuilder();
    for (int i = 0; i < topology.getLinksCount(); i++) {
      Link link = topology.getLinks(i);
      try {
        requireEnd("from", link.getFrom(), nodes, impliesNodes);
        requireEnd("to", link.getTo(), nodes, impliesNodes);
        if (link.getFrom().equals(link.getTo())) {
          warnings.count("self-loop", "dropped");
          continue;
        }
        resolved.addLinks(LinkMessages.resolve(link, warnings));
        if (!link.getId().isEmpty() && !linkIds.add(link.getId())) {
          throw new BadInputException("duplicate link id " + SafeText.quote(link.getId()));
        }
      } catch (BadInputException e) {
        throw e.at(linkPlace.apply(i));
      }
    }
    deriveIds(resolved, linkIds);
    return resolved.addAllNodes(nodes.values()).build();
  }

  /** Converts a resolved topology. Nodes and links keep their positions as indices. */
  public static Network toNetwork(Topology resolved) {
    return Network.of(
        resolved.getNodesList().stream()
            .map(node -> NodeMessages.toRecord(node).toSolver())
            .toList(),
        resolved.getLinksList().stream()
            .map(link -> LinkMessages.toRecord(link).toSolver())
            .toList());
  }

  /** Converts a resolved topology. */
  public static TopologyRecord toRecord(Topology resolved) {
    return new TopologyRecord(
        resolved.getNodesList().stream().map(NodeMessages::toRecord).toList(),
        resolved.getLinksList().stream().map(LinkMessages::toRecord).toList());
  }

  public static Topology toMessage(TopologyRecord topology) {
    Topology.Builder message = Topology.newBuilder();
    topology.nodes().forEach(node -> message.addNodes(NodeMessages.toMessage(node)));
    topology.links().forEach(link -> message.addLinks(LinkMessages.toMessage(link)));
    return message.build();
  }

  /** Returns the segments of paths in the network of a resolved topology. */
  public static Segments segments(Topology resolved) {
    TopologyRecord topology = toRecord(resolved);
    return new Segments(topology.nodes()::get, topology.links()::get);
  }

  private static Map<String, Node> declared(List<Node> list, IntFunction<String> place) {
    Map<String, Node> nodes = new LinkedHashMap<>();
    for (Node node : list) {
      int index = nodes.size();
      try {
        if (nodes.put(node.getId(), NodeMessages.validate(node)) != null) {
          throw new BadInputException("duplicate node id " + SafeText.quote(node.getId()));
        }
      } catch (BadInputException e) {
        throw e.at(place.apply(index));
      }
    }
    return nodes;
  }

  private static void requireEnd(
      String field, String id, Map<String, Node> nodes, boolean impliesNodes) {
    if (nodes.containsKey(id)) {
      return;
    }
    InputLimits.requireId(field, id);
    if (!impliesNodes) {
      throw Suggestions.unknown("node", id, nodes.keySet()).at(field);
    }
    nodes.put(id, Node.newBuilder().setId(id).build());
    InputLimits.requireAtMost(nodes.size(), InputLimits.NODES, "nodes");
  }

  private static void deriveIds(Topology.Builder topology, Set<String> taken) {
    DerivedLinkIds ids = new DerivedLinkIds(taken);
    for (int i = 0; i < topology.getLinksCount(); i++) {
      Link link = topology.getLinks(i);
      if (link.getId().isEmpty()) {
        topology.setLinks(i, link.toBuilder().setId(ids.next(link.getFrom(), link.getTo())));
      }
    }
  }
}
