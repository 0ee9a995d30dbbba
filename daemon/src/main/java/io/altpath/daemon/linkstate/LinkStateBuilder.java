package io.altpath.daemon.linkstate;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableMap;
import io.altpath.daemon.linkstate.LinkState.Elements;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.NodeNames;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.graph.Network;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Node;
import io.altpath.v1.NodeChange;
import io.altpath.v1.UpdateRequest;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The next link state in the making. Any number of batches cost one rebuild of the network. A
 * refusal leaves the draft half changed, so it must then be thrown away.
 */
final class LinkStateBuilder {
  /** Past this many, the origin that has been silent longest is forgotten. */
  static final int MAX_ORIGINS = 256;

  private static final int HEAP_BYTES_PER_ITEM = 300;
  private static final int HEAP_BYTES_PER_MESSAGE_BYTE = 8;

  private final LinkState base;
  private final PendingChanges<Node> nodes;
  private final PendingChanges<Link> links;
  private long generation;
  private Map<String, Long> sequences;
  private Supplier<NodeNames> names;
  private boolean reshaped;

  LinkStateBuilder(LinkState base) {
    Elements graph = base.elements();
    this.base = base;
    this.nodes = new PendingChanges<>(graph.nodes(), graph.network()::nodeIndex, Node::getId);
    this.links = new PendingChanges<>(graph.links(), graph.network()::linkIndex, Link::getId);
    this.generation = base.generation();
    this.sequences = base.sequences();
    this.names = graph.names();
  }

  boolean isStale(UpdateRequest batch) {
    Long last = sequences.get(batch.getOrigin());
    return last != null
        && batch.getSequence() != 0
        && !batch.getReplace()
        && Long.compareUnsigned(batch.getSequence(), last) <= 0;
  }

  void apply(UpdateRequest batch) {
    noteSequence(batch);
    if (batch.getReplace()) {
      links.toList().forEach(links::remove);
      nodes.toList().forEach(nodes::remove);
      forgetNames();
      reshaped = true;
    }
    each("remove_links", batch.getRemoveLinksList(), this::removeLink);
    removeNodes(batch.getRemoveNodesList());
    putNodes(batch.getNodesList());
    putLinks(batch.getLinksList());
    each("node_changes", batch.getNodeChangesList(), this::changeNode);
    each("link_changes", batch.getLinkChangesList(), this::changeLink);
    generation++;
  }

  long generation() {
    return generation;
  }

  /** Whether nodes or links have come or gone, so that indices change. */
  boolean isReshaped() {
    return reshaped;
  }

  Set<String> touchedNodes() {
    return nodes.touched();
  }

  Set<String> touchedLinks() {
    return links.touched();
  }

  /** Estimates the heap that the finished state will take. */
  long heapBytes() {
    return (long) HEAP_BYTES_PER_ITEM * (nodes.size() + links.size())
        + HEAP_BYTES_PER_MESSAGE_BYTE * messageBytes();
  }

  LinkState finish() {
    Elements graph =
        reshaped
            ? rebuild()
            : base.elements().with(nodes.changed(), links.changed(), messageBytes());
    return new LinkState(graph, generation, sequences, base.carrierLost());
  }

  private long messageBytes() {
    return base.elements().messageBytes() + nodes.grownBytes() + links.grownBytes();
  }

  private Elements rebuild() {
    List<Node> allNodes = nodes.toList();
    List<Link> allLinks = links.toList();
    Network network =
        Network.of(
            allNodes.stream().map(NodeMessages::toSolver).toList(),
            allLinks.stream().map(this::toSolver).toList());
    return Elements.of(allNodes, allLinks, network);
  }

  @SuppressWarnings("ReferenceEquality") // The very same message needs no second conversion.
  private io.altpath.graph.Link toSolver(Link link) {
    Network old = base.elements().network();
    int index = old.linkIndex(link.getId());
    return index != Network.ABSENT && base.link(index) == link
        ? old.link(index)
        : LinkMessages.toSolver(link);
  }

  private void noteSequence(UpdateRequest batch) {
    if (batch.getSequence() == 0) {
      return;
    }
    String origin = batch.getOrigin();
    InputLimits.requireId("the origin of a batch with a sequence", origin);
    boolean full = sequences.size() >= MAX_ORIGINS && !sequences.containsKey(origin);
    ImmutableMap.Builder<String, Long> next = ImmutableMap.builder();
    sequences.entrySet().stream()
        .skip(full ? 1 : 0)
        .filter(entry -> !entry.getKey().equals(origin))
        .forEach(next::put);
    sequences = next.put(origin, batch.getSequence()).buildOrThrow();
  }

  private void removeLink(String id) {
    links.remove(link(id));
    reshaped = true;
  }

  private void removeNodes(List<String> given) {
    if (given.isEmpty()) {
      return;
    }
    each("remove_nodes", given, name -> nodes.remove(node(name)));
    forgetNames();
    for (Link link : links.toList()) {
      if (nodes.get(link.getFrom()) == null || nodes.get(link.getTo()) == null) {
        links.remove(link);
      }
    }
    reshaped = true;
  }

  private void putNodes(List<Node> given) {
    Set<String> ids = new HashSet<>();
    each(
        "nodes",
        given,
        node -> {
          requireFirst(ids, "node", node.getId());
          putNode(node);
        });
  }

  private void putNode(Node node) {
    reshaped |= nodes.put(NodeMessages.validate(node)) == null;
    forgetNames();
    InputLimits.requireAtMost(nodes.size(), InputLimits.NODES, "nodes");
  }

  private void putLinks(List<Link> given) {
    boolean declareNodes = nodes.size() == 0;
    Set<String> ids = new HashSet<>();
    each(
        "links",
        given,
        link -> {
          if (!link.getId().isEmpty()) {
            requireFirst(ids, "link", link.getId());
          }
        });
    // Ids are derived as in a file, so that sending the same link again adds no second one.
    each(
        "links",
        given,
        link -> {
          Link resolved = LinkMessages.resolve(link);
          if (link.getId().isEmpty()) {
            resolved =
                resolved.toBuilder().setId(LinkMessages.deriveId(link, ids::contains)).build();
            ids.add(resolved.getId());
          }
          requireEnd("from", link.getFrom(), declareNodes);
          requireEnd("to", link.getTo(), declareNodes);
          Link old = links.put(resolved);
          reshaped |=
              old == null
                  || !old.getFrom().equals(link.getFrom())
                  || !old.getTo().equals(link.getTo());
          InputLimits.requireAtMost(links.size(), InputLimits.LINKS, "links");
        });
  }

  private void requireEnd(String field, String id, boolean declare) {
    if (nodes.get(id) != null) {
      return;
    }
    if (!declare) {
      throw Suggestions.unknown("node", id, nodes.ids()).at(field);
    }
    putNode(Node.newBuilder().setId(id).build());
  }

  private void changeNode(NodeChange change) {
    Node.Builder node = node(change.getId()).toBuilder();
    if (change.hasDown()) {
      node.setDown(change.getDown());
    }
    if (change.hasOverloaded()) {
      node.setOverloaded(change.getOverloaded());
    }
    nodes.put(node.build());
  }

  private void changeLink(LinkChange change) {
    Link link = link(change.getId());
    String tail = change.getFrom().isEmpty() ? null : node(change.getFrom()).getId();
    links.put(LinkChanges.apply(link, change, tail));
  }

  private Node node(String idOrName) {
    Node node = nodes.get(idOrName);
    if (node == null) {
      node = nodes.get(names.get().id(idOrName));
    }
    if (node == null) {
      throw new BadInputException("node " + SafeText.quote(idOrName) + " is removed twice");
    }
    return node;
  }

  private void forgetNames() {
    names = Suppliers.memoize(() -> new NodeNames(nodes.toList()));
  }

  private Link link(String id) {
    Link link = links.get(id);
    if (link == null) {
      throw Suggestions.unknown("link", id, links.ids());
    }
    return link;
  }

  private static void requireFirst(Set<String> ids, String kind, String id) {
    if (!ids.add(id)) {
      throw new BadInputException("duplicate " + kind + " id " + SafeText.quote(id));
    }
  }

  private static <T> void each(String field, List<T> items, Consumer<T> action) {
    for (int i = 0; i < items.size(); i++) {
      try {
        action.accept(items.get(i));
      } catch (BadInputException e) {
        throw e.at(field + "[" + i + "]");
      }
    }
  }
}
