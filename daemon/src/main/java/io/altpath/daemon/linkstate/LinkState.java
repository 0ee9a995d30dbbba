package io.altpath.daemon.linkstate;

import com.google.common.base.Suppliers;
import com.google.protobuf.Message;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.NodeNames;
import io.altpath.daemon.schema.Segments;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.storage.Chunks;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** All that is known of the network at one moment. Immutable, so any thread may read it. */
public final class LinkState {
  public static final LinkState EMPTY = of(Topology.getDefaultInstance());

  private final Elements elements;
  private final long generation;
  private final Map<String, Long> sequences;
  private final Set<String> carrierLost;
  private final Network network;

  LinkState(Elements graph, long generation, Map<String, Long> sequences, Set<String> carrierLost) {
    this.elements = graph;
    this.generation = generation;
    this.sequences = sequences;
    this.carrierLost = carrierLost;
    Network reported = graph.network();
    this.network =
        carrierLost.isEmpty()
            ? reported
            : reported.withLinks(
                carrierLost.stream()
                    .map(reported::linkIndex)
                    .filter(index -> index != Network.ABSENT)
                    .map(index -> reported.link(index).withDown(true))
                    .toList());
  }

  public static LinkState of(Topology topology) {
    return of(topology, 0, Map.of());
  }

  /** Rebuilds a state from its {@link #topology}, {@link #generation} and {@link #sequences}. */
  public static LinkState of(Topology topology, long generation, Map<String, Long> sequences) {
    return ofResolved(TopologyMessages.resolve(topology, new Warnings()), generation, sequences);
  }

  /** Skips the checks, for a topology that has just passed them. */
  public static LinkState ofResolved(Topology resolved) {
    return ofResolved(resolved, 0, Map.of());
  }

  private static LinkState ofResolved(
      Topology resolved, long generation, Map<String, Long> sequences) {
    Elements graph =
        Elements.of(
            resolved.getNodesList(), resolved.getLinksList(), TopologyMessages.toNetwork(resolved));
    return new LinkState(graph, generation, Map.copyOf(sequences), Set.of());
  }

  /** Returns the state after these batches, or refuses the first that is wrong. */
  public LinkState after(List<UpdateRequest> batches) {
    LinkStateBuilder draft = new LinkStateBuilder(this);
    batches.forEach(draft::apply);
    return draft.finish();
  }

  /** The network to route on. Links that lack carrier are down in it. */
  public Network network() {
    return network;
  }

  /** Returns the node at an index of the network. */
  public Node node(int index) {
    return elements.nodes().get(index);
  }

  /** Returns the link at an index of the network as it was reported, whatever its carrier. */
  public Link link(int index) {
    return elements.links().get(index);
  }

  /** Returns the link at an index of the network, down if it lacks carrier. */
  public Link effectiveLink(int index) {
    Link link = link(index);
    return carrierLost.contains(link.getId())
        ? LinkMessages.withState(link, network.link(index))
        : link;
  }

  /** The next hops, labels and SIDs of paths in this state's network. */
  public Segments segments() {
    return elements.hasSegments() ? new Segments(this::node, this::link) : Segments.NONE;
  }

  /** Returns the nodes and links as they were reported. */
  public Topology topology() {
    return Topology.newBuilder()
        .addAllNodes(elements.nodes())
        .addAllLinks(elements.links())
        .build();
  }

  /** Counts the batches applied. */
  public long generation() {
    return generation;
  }

  /** The last sequence number from each origin, unsigned. */
  public Map<String, Long> sequences() {
    return sequences;
  }

  /** Returns the index of the node with this id or unique name, or refuses with near names. */
  public int requireNode(String idOrName) {
    int index = network.nodeIndex(idOrName);
    return index != Network.ABSENT ? index : network.nodeIndex(elements.names().get().id(idOrName));
  }

  /** Likewise for a field of a request, which the refusal names. */
  public int requireNode(String field, String idOrName) {
    if (idOrName.isEmpty()) {
      throw new BadInputException(field + " is missing");
    }
    try {
      return requireNode(idOrName);
    } catch (BadInputException e) {
      throw e.at(field);
    }
  }

  /** Likewise for the field {@code to}, which must not name the source. */
  public int requireDestination(String idOrName, int source) {
    int destination = requireNode("to", idOrName);
    if (destination == source) {
      throw new BadInputException(
          "the source and the destination are the same node, " + SafeText.quote(idOrName));
    }
    return destination;
  }

  /** Returns the id of the node with this id or unique name, or refuses with near names. */
  public String requireId(String idOrName) {
    return network.node(requireNode(idOrName)).id();
  }

  /** Returns the index of the node with this id or unique name, or {@link Network#ABSENT}. */
  public int findNode(String idOrName) {
    int index = network.nodeIndex(idOrName);
    String id = index == Network.ABSENT ? elements.names().get().find(idOrName) : null;
    return id == null ? index : network.nodeIndex(id);
  }

  Elements elements() {
    return elements;
  }

  Set<String> carrierLost() {
    return carrierLost;
  }

  /**
   * The messages, and the solver's network with the same indices.
   *
   * @param messageBytes the size of all the messages
   * @param hasSegments false only if no message has any, which spares lookups from reading them
   */
  record Elements(
      Chunks<Node> nodes,
      Chunks<Link> links,
      Network network,
      Supplier<NodeNames> names,
      long messageBytes,
      boolean hasSegments) {
    static Elements of(List<Node> nodes, List<Link> links, Network network) {
      Chunks<Node> kept = Chunks.of(nodes);
      return new Elements(
          kept,
          Chunks.of(links),
          network,
          namesOf(kept),
          bytes(nodes) + bytes(links),
          Segments.anyIn(nodes, links));
    }

    /** Replaces nodes and links of the same ids and ends, at a cost that is theirs alone. */
    Elements with(Collection<Node> changedNodes, Collection<Link> changedLinks, long newBytes) {
      Elements next = this;
      boolean segments = hasSegments || Segments.anyIn(changedNodes, changedLinks);
      if (!changedLinks.isEmpty()) {
        Chunks<Link> newLinks = links.with(changedLinks, link -> network.linkIndex(link.getId()));
        Network changed =
            network.withLinks(changedLinks.stream().map(LinkMessages::toSolver).toList());
        next = new Elements(nodes, newLinks, changed, names, newBytes, segments);
      }
      if (!changedNodes.isEmpty()) {
        Chunks<Node> newNodes = nodes.with(changedNodes, node -> network.nodeIndex(node.getId()));
        Network changed =
            next.network.withNodes(changedNodes.stream().map(NodeMessages::toSolver).toList());
        boolean renamed = changedNodes.stream().anyMatch(this::hasNewName);
        next =
            new Elements(
                newNodes,
                next.links,
                changed,
                renamed ? namesOf(newNodes) : names,
                newBytes,
                segments);
      }
      return next;
    }

    private boolean hasNewName(Node node) {
      return !nodes.get(network.nodeIndex(node.getId())).getName().equals(node.getName());
    }

    private static Supplier<NodeNames> namesOf(List<Node> nodes) {
      return Suppliers.memoize(() -> new NodeNames(nodes));
    }

    private static long bytes(List<? extends Message> messages) {
      return messages.stream().mapToLong(Message::getSerializedSize).sum();
    }
  }
}
