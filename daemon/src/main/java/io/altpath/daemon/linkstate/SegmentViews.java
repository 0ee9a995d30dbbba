package io.altpath.daemon.linkstate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.Hop;
import io.altpath.daemon.model.igp.view.NodeSidRouting;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.storage.Chunks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the solver's view of what the routers forward on, and of their SIDs. With a feed, it is the
 * feed's view. While a feed has none to give, only adjacency segments are safe.
 */
public final class SegmentViews {
  /** How segments are written in a packet. */
  public enum DataPlane {
    MPLS,
    SRV6
  }

  private final LinkState state;
  private final Network network;
  private final SegmentView.Builder view;
  private int lastLink;

  private SegmentViews(LinkState state) {
    this.state = state;
    this.network = state.network();
    this.view = SegmentView.builder(network);
  }

  /** Collects a state's view in a data plane. */
  public static SegmentView.Builder collect(LinkState state, DataPlane plane) {
    return new SegmentViews(state).collect(plane);
  }

  /**
   * Returns the plane that a class's lists are made in: MPLS if it has any SID, or null if none
   * has.
   */
  public static @Nullable DataPlane planeOf(LinkState state) {
    Supplier<Stream<LinkDirection>> directions =
        () -> state.topology().links().stream().flatMap(link -> link.directions().stream());
    if (state.topology().nodes().stream().anyMatch(node -> node.sidIndex().isPresent())
        || directions.get().anyMatch(direction -> direction.label().isPresent())) {
      return DataPlane.MPLS;
    }
    return directions.get().anyMatch(direction -> !direction.srv6Sid().isEmpty())
        ? DataPlane.SRV6
        : null;
  }

  public static boolean mayDiffer(LinkState before, LinkState after) {
    return mayDiffer(before.elements(), after.elements());
  }

  /** Whether two states may have different views, in time proportional to their difference. */
  @SuppressWarnings("ReferenceEquality") // Both are replaced only when they may differ.
  static boolean mayDiffer(Elements before, Elements after) {
    SegmentView view = before.network().segmentView();
    return before.igp() != after.igp()
        || view != after.network().segmentView()
        || differ(before.nodes(), after.nodes(), (index, node) -> basis(node))
        || differ(
            before.links(),
            after.links(),
            (index, link) ->
                basis(
                    link,
                    view != null
                        && Math.max(view.metric(2 * index), view.metric(2 * index + 1))
                            != SegmentView.NONE));
  }

  private static <T> boolean differ(
      List<T> before, List<T> after, BiFunction<Integer, T, List<?>> basis) {
    if (before.size() != after.size()) {
      return true;
    }
    int i = Chunks.nextDifference(before, after, 0);
    while (i < after.size() && basis.apply(i, before.get(i)).equals(basis.apply(i, after.get(i)))) {
      i = Chunks.nextDifference(before, after, i + 1);
    }
    return i < after.size();
  }

  private static List<?> basis(NodeLayers node) {
    return List.of(
        node.isInIgp(),
        node.isOverloadedInIgp(),
        node.effective().sidIndex(),
        node.effective().srgb());
  }

  private static List<?> basis(LinkLayers link, boolean withMetrics) {
    List<Object> basis = new ArrayList<>(List.of(link.owner(), link.isInIgp()));
    for (LinkDirection direction : link.effective().directions()) {
      basis.add(direction.label().isPresent());
      basis.add(direction.srv6Sid().isEmpty());
      basis.add(withMetrics ? direction.forwardingMetric() : 0);
    }
    return basis;
  }

  private SegmentView.Builder collect(DataPlane plane) {
    Segments segments = state.segments();
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      if (plane == DataPlane.MPLS ? segments.hasLabel(arc) : !segments.sid(arc).isEmpty()) {
        view.adjacencySid(arc);
      }
    }
    ForwardingView igp = state.elements().igp();
    int[] indices = sidIndices();
    boolean hasIndices = Arrays.stream(indices).anyMatch(index -> index != SegmentView.NONE);
    if (igp != null && plane == DataPlane.SRV6) {
      NodeSidRouting routing = igp.nodeSids(AddressFamily.IPV6);

      // Any router passes on what is sent to an End SID.
      addFeed(
          routing,
          node -> routing.endSid(network.nodeId(node)).isEmpty() ? SegmentView.NONE : 0,
          node -> 1);
    } else if (igp != null && hasIndices) {
      addFeed(igp.nodeSids(AddressFamily.IPV4), node -> indices[node], this::srgbSize);
    } else if (plane == DataPlane.MPLS
        && hasIndices
        && state.layers().links().stream().noneMatch(link -> Owners.isFeed(link.owner()))) {
      addPlain(indices);
    }
    return view;
  }

  private void addFeed(NodeSidRouting routing, IntUnaryOperator index, IntUnaryOperator srgbSize) {
    for (int node = 0; node < network.nodes().size(); node++) {
      String id = network.nodeId(node);
      boolean overloaded = routing.isOverloaded(id);
      view.node(
          node,
          overloaded,
          overloaded || routing.carriesTransit(id) ? srgbSize.applyAsInt(node) : 0);
      if (index.applyAsInt(node) != SegmentView.NONE && routing.sidArea(id) != 0) {
        view.nodeSid(node, index.applyAsInt(node), routing.sidArea(id));
      }
    }
    boolean hasUnknownRouter = false;
    for (NodeSidRouting.AreaHop each : routing.hops()) {
      hasUnknownRouter |= !addHop(each);
    }
    // A router that the network lacks may be a short cut between any two others.
    for (int node = 0; node < network.nodes().size() && hasUnknownRouter; node++) {
      view.node(node, false, 0);
    }
  }

  /** Returns false if the network lacks one of its routers. */
  private boolean addHop(NodeSidRouting.AreaHop each) {
    Hop hop = each.hop();
    int arc = arcOf(hop);
    if (arc != Network.ABSENT) {
      view.arc(arc, each.metric(), each.areaBit());
      return true;
    }
    int tail = network.nodeIndex(hop.from());
    int head = network.nodeIndex(hop.to());
    if (tail == Network.ABSENT || head == Network.ABSENT) {
      return false;
    }
    view.otherAdjacency(tail, head, each.metric());
    return true;
  }

  /** Hops mostly come in the order of the links, which spares looking up their ids. */
  private int arcOf(Hop hop) {
    int index =
        isLink(lastLink, hop)
            ? lastLink
            : isLink(lastLink + 1, hop) ? lastLink + 1 : network.linkIndex(hop.link());
    if (index == Network.ABSENT) {
      return Network.ABSENT;
    }
    lastLink = index;
    Link link = network.link(index);
    if (link.from().equals(hop.from()) && link.to().equals(hop.to())) {
      return 2 * index;
    }
    return link.to().equals(hop.from()) && link.from().equals(hop.to())
        ? 2 * index + 1
        : Network.ABSENT;
  }

  private boolean isLink(int index, Hop hop) {
    return index < network.links().size() && network.link(index).id().equals(hop.link());
  }

  private void addPlain(int[] indices) {
    List<NodeLayers> nodes = state.layers().nodes();
    for (int node = 0; node < nodes.size(); node++) {
      view.node(node, nodes.get(node).isOverloadedInIgp(), srgbSize(node));
      if (indices[node] != SegmentView.NONE) {
        view.nodeSid(node, indices[node], 1);
      }
    }
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      LinkLayers link = state.layers().links().get(Network.linkOf(arc));
      LinkDirection direction = arc % 2 == 0 ? link.effective().forward() : link.effective().back();
      if (direction != null
          && link.isInIgp()
          && nodes.get(network.tail(arc)).isInIgp()
          && nodes.get(network.head(arc)).isInIgp()) {
        long metric = direction.forwardingMetric();
        // Some routers forward over a link at IS-IS's highest metric, and others do not.
        view.arc(arc, metric, metric == IgpAdjacency.MAX_ISIS_METRIC ? 0 : 1);
      }
    }
  }

  /** An index that two nodes claim leads to neither for sure. */
  private int[] sidIndices() {
    int[] indices = new int[network.nodes().size()];
    Arrays.setAll(indices, node -> (int) state.node(node).sidIndex().orElse(SegmentView.NONE));
    Multiset<Integer> claims = HashMultiset.create(Ints.asList(indices));
    return Arrays.stream(indices)
        .map(index -> claims.count(index) == 1 ? index : SegmentView.NONE)
        .toArray();
  }

  private int srgbSize(int node) {
    return state.node(node).srgb().stream().mapToInt(LabelBlock::size).sum();
  }
}
