package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.NodeRecord;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.storage.Alignment;
import io.altpath.storage.Chunks;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The nodes at which a state's segment view may differ from an earlier state's. All that is said of
 * other nodes, and of the edges between them, carries over.
 */
final class SegmentViewChange {
  private final SegmentView earlier;
  private final int earlierArcs;
  private final Network network;
  private final Alignment<LinkLayers> links;
  private final BitSet nodes = new BitSet();

  private SegmentViewChange(SegmentView earlier, Elements before, Elements after) {
    this.earlier = earlier;
    this.earlierArcs = 2 * before.links().size();
    this.network = after.network();
    this.links = Alignment.of(before.links(), after.links());
    for (int link : links.removedIndices()) {
      addEnds(before.network(), link);
    }
    for (int link : links.addedIndices()) {
      addEnds(network, link);
    }
  }

  /**
   * Starts with the nodes that have changed, and the ends of the links that have. Returns null if a
   * node has come, gone or changed its SID, or if the earlier view routed no node SIDs.
   */
  static @Nullable SegmentViewChange between(Elements before, Elements after) {
    SegmentView view = before.network().segmentView();
    int size = after.nodes().size();
    if (view == null
        || before.nodes().size() != size
        || (before.igp() == null) != (after.igp() == null)
        || IntStream.range(0, size).allMatch(node -> view.srgbSize(node) == 0)) {
      return null;
    }
    SegmentViewChange change = new SegmentViewChange(view, before, after);
    for (int node = Chunks.nextDifference(before.nodes(), after.nodes(), 0);
        node < size;
        node = Chunks.nextDifference(before.nodes(), after.nodes(), node + 1)) {
      NodeRecord old = before.nodes().get(node).effective();
      NodeRecord now = after.nodes().get(node).effective();
      if (!old.id().equals(now.id()) || !old.sidIndex().equals(now.sidIndex())) {
        return null;
      }
      change.nodes.set(node);
    }
    return change;
  }

  Set<String> nodeIds() {
    return nodes.stream().mapToObj(network::nodeId).collect(Collectors.toSet());
  }

  /** Adds routers at which the IGP has changed, if the network has them. */
  void addNodes(Set<String> ids) {
    ids.stream()
        .mapToInt(network::nodeIndex)
        .filter(node -> node != Network.ABSENT)
        .forEach(nodes::set);
  }

  /** Copies what carries over into a new view, and marks the nodes and arcs that it leaves out. */
  void carryOver(SegmentView.Builder view, BitSet leftNodes, BitSet leftArcs) {
    leftNodes.or(nodes);
    IntStream.range(0, network.nodes().size()).forEach(node -> carryOverNode(node, view));
    IntStream.range(0, network.links().size()).forEach(link -> carryOverLink(link, view, leftArcs));
    for (int edge = earlierArcs; edge < earlier.edges(); edge++) {
      if (!nodes.get(earlier.tail(edge)) && !nodes.get(earlier.head(edge))) {
        view.otherAdjacency(earlier.tail(edge), earlier.head(edge), earlier.metric(edge));
      }
    }
  }

  private void carryOverNode(int node, SegmentView.Builder view) {
    if (!nodes.get(node)) {
      view.node(node, earlier.isOverloaded(node), earlier.srgbSize(node));
      if (earlier.sidIndex(node) != SegmentView.NONE) {
        view.nodeSid(node, earlier.sidIndex(node), earlier.sidArea(node));
      }
    }
  }

  private void carryOverLink(int link, SegmentView.Builder view, BitSet leftArcs) {
    if (nodes.get(network.tail(2 * link)) || nodes.get(network.head(2 * link))) {
      leftArcs.set(2 * link, 2 * link + 2);
      return;
    }
    for (int side = 0; side < 2; side++) {
      int was = 2 * links.earlier(link) + side;
      if (earlier.metric(was) != SegmentView.NONE) {
        view.arc(2 * link + side, earlier.metric(was), earlier.areas(was));
      }
      if (earlier.hasAdjacencySid(was)) {
        view.adjacencySid(2 * link + side);
      }
    }
  }

  private void addEnds(Network of, int link) {
    nodes.set(of.tail(2 * link));
    nodes.set(of.head(2 * link));
  }
}
