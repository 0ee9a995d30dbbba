package io.altpath.daemon.linkstate;

import com.google.common.base.Suppliers;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.SegmentView;
import io.altpath.storage.Alignment;
import io.altpath.storage.Chunks;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The nodes and links, and the solver's network with the same indices.
 *
 * @param heapBytes an estimate of what they take
 * @param hasSegments false only if none has any, which spares lookups from reading them
 * @param igp the feed's view, from which the network's segment view was made
 */
record Elements(
    Chunks<NodeLayers> nodes,
    Chunks<LinkLayers> links,
    Network network,
    Supplier<NodeNames> names,
    long heapBytes,
    boolean hasSegments,
    @Nullable ForwardingView igp) {

  private static final Elements EMPTY =
      new Elements(
          Chunks.of(List.of()),
          Chunks.of(List.of()),
          Network.of(List.of(), List.of()),
          namesOf(List.of()),
          0,
          false,
          null);

  /** Indexes nodes and links in the order given. */
  static Elements of(List<NodeLayers> nodes, List<LinkLayers> links) {
    return EMPTY.rebuilt(
        nodes,
        links,
        nodes.stream().mapToLong(HeapEstimate::of).sum()
            + links.stream().mapToLong(HeapEstimate::of).sum());
  }

  /** Indexes nodes and links anew, and converts only those that it lacks. The views are dropped. */
  Elements rebuilt(List<NodeLayers> laterNodes, List<LinkLayers> laterLinks, long newHeapBytes) {
    Alignment<NodeLayers> keptNodes = Alignment.of(nodes, laterNodes);
    Alignment<LinkLayers> keptLinks = Alignment.of(links, laterLinks);
    Chunks<NodeLayers> newNodes = keptNodes.isUnchanged() ? nodes : Chunks.of(laterNodes);
    return new Elements(
        newNodes,
        Chunks.of(laterLinks),
        network.rebuilt(
            keptNodes.map(network.nodes(), node -> node.effective().toSolver()),
            keptLinks.map(network.links(), link -> link.effective().toSolver())),
        keptNodes.isUnchanged() ? names : namesOf(newNodes),
        newHeapBytes,
        hasSegments
            ? anySegmentsIn(laterNodes, laterLinks)
            : anySegmentsIn(keptNodes.added(), keptLinks.added()),
        null);
  }

  /** Replaces nodes and links of the same ids and ends, at a cost that is theirs alone. */
  Elements with(
      Collection<NodeLayers> changedNodes, Collection<LinkLayers> changedLinks, long newHeapBytes) {
    Chunks<NodeLayers> newNodes = nodes;
    Chunks<LinkLayers> newLinks = links;
    Network changed = network;
    if (!changedNodes.isEmpty()) {
      newNodes = nodes.with(changedNodes, node -> network.nodeIndex(node.id()));
      changed = changed.withNodes(toSolver(changedNodes));
    }
    if (!changedLinks.isEmpty()) {
      newLinks = links.with(changedLinks, link -> network.linkIndex(link.id()));
      changed =
          changed.withLinks(
              changedLinks.stream().map(link -> link.effective().toSolver()).toList());
    }
    return new Elements(
        newNodes,
        newLinks,
        changed,
        changedNodes.stream().anyMatch(this::hasNewName) ? namesOf(newNodes) : names,
        newHeapBytes,
        hasSegments || anySegmentsIn(changedNodes, changedLinks),
        igp);
  }

  Elements withViews(@Nullable ForwardingView feeds, @Nullable SegmentView view) {
    return new Elements(
        nodes, links, network.withSegmentView(view), names, heapBytes, hasSegments, feeds);
  }

  static NodeNames names(List<NodeLayers> nodes) {
    return new NodeNames(nodes, NodeLayers::id, node -> node.effective().name());
  }

  private boolean hasNewName(NodeLayers node) {
    return !nodes
        .get(network.nodeIndex(node.id()))
        .effective()
        .name()
        .equals(node.effective().name());
  }

  private static Supplier<NodeNames> namesOf(List<NodeLayers> nodes) {
    return Suppliers.memoize(() -> names(nodes));
  }

  private static List<Node> toSolver(Collection<NodeLayers> nodes) {
    return nodes.stream().map(node -> node.effective().toSolver()).toList();
  }

  private static boolean anySegmentsIn(Collection<NodeLayers> nodes, Collection<LinkLayers> links) {
    return nodes.stream().anyMatch(node -> Segments.anyIn(node.effective()))
        || links.stream().anyMatch(link -> Segments.anyIn(link.effective()));
  }
}
