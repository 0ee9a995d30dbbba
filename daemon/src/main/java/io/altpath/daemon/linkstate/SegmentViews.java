package io.altpath.daemon.linkstate;

import com.google.common.collect.Sets;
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
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import org.agrona.collections.IntHashSet;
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
  private final DataPlane plane;
  private final int[] indices;

  /** The nodes to collect, with every edge that has one at either end. */
  private final BitSet nodes = new BitSet();

  private final BitSet arcs = new BitSet();

  private int lastLink;

  private SegmentViews(LinkState state, DataPlane plane) {
    this.state = state;
    this.network = state.network();
    this.view = SegmentView.builder(network);
    this.plane = plane;
    this.indices = sidIndices();
  }

  /** Collects a state's view in a data plane. */
  public static SegmentView.Builder collect(LinkState state, DataPlane plane) {
    return new SegmentViews(state, plane).collectAfter(null);
  }

  /** Makes a state's own view. It takes from an earlier state's whatever is sure to be the same. */
  static @Nullable SegmentView viewOf(LinkState state, @Nullable LinkState earlier) {
    DataPlane plane = planeOf(state);
    return plane == null
        ? null
        : new SegmentViews(state, plane)
            .collectAfter(earlier != null && planeOf(earlier) == plane ? earlier.elements() : null)
            .buildAfter((earlier == null ? state : earlier).network());
  }

  /**
   * Returns the plane that a class's lists are made in: MPLS if it has any SID, or null if none
   * has.
   */
  public static @Nullable DataPlane planeOf(LinkState state) {
    for (NodeLayers node : state.layers().nodes()) {
      if (node.effective().sidIndex().isPresent()) {
        return DataPlane.MPLS;
      }
    }
    DataPlane plane = null;
    for (int arc = 0; arc < 2 * state.network().links().size(); arc++) {
      LinkDirection direction = state.link(Network.linkOf(arc)).direction(arc);
      if (direction.label().isPresent()) {
        return DataPlane.MPLS;
      }
      plane = direction.srv6Sid().isEmpty() ? plane : DataPlane.SRV6;
    }
    return plane;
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

  private SegmentView.Builder collectAfter(@Nullable Elements earlier) {
    ForwardingView igp = state.elements().igp();
    boolean hasIndices = Arrays.stream(indices).anyMatch(index -> index != SegmentView.NONE);
    if (igp != null && plane == DataPlane.SRV6) {
      NodeSidRouting routing = carryOver(earlier, igp, AddressFamily.IPV6);
      // Any router passes on what is sent to an End SID.
      addFeed(
          routing,
          node -> routing.endSid(network.nodeId(node)).isEmpty() ? SegmentView.NONE : 0,
          node -> 1);
    } else if (igp != null && hasIndices) {
      addFeed(carryOver(earlier, igp, AddressFamily.IPV4), node -> indices[node], this::srgbSize);
    } else if (plane == DataPlane.MPLS
        && hasIndices
        && state.layers().links().stream().noneMatch(link -> Owners.isFeed(link.owner()))) {
      carryOver(changeSince(earlier));
      addPlain();
    } else {
      carryOver(null);
    }
    Segments segments = state.segments();
    for (int arc : arcs.stream().toArray()) {
      if (plane == DataPlane.MPLS ? segments.hasLabel(arc) : !segments.sid(arc).isEmpty()) {
        view.adjacencySid(arc);
      }
    }
    return view;
  }

  private @Nullable SegmentViewChange changeSince(@Nullable Elements earlier) {
    return earlier == null ? null : SegmentViewChange.between(earlier, state.elements());
  }

  /** Copies what a change leaves alone, and notes the rest for collecting. */
  private void carryOver(@Nullable SegmentViewChange change) {
    if (change == null) {
      nodes.set(0, network.nodes().size());
      arcs.set(0, 2 * network.links().size());
    } else {
      change.carryOver(view, nodes, arcs);
    }
  }

  /** Likewise with a feed, and returns as much of its routing as the rest needs. */
  private NodeSidRouting carryOver(
      @Nullable Elements earlier, ForwardingView igp, AddressFamily family) {
    SegmentViewChange change = changeSince(earlier);
    ForwardingView before = earlier == null ? null : earlier.igp();
    Set<String> routers =
        change == null || before == null ? null : igp.changedSince(before, family);
    if (change == null || routers == null) {
      carryOver(null);
      return igp.nodeSids(family);
    }
    change.addNodes(routers);
    carryOver(change);
    return igp.nodeSidsAround(Sets.union(routers, change.nodeIds()).immutableCopy(), family);
  }

  private void addFeed(NodeSidRouting routing, IntUnaryOperator index, IntUnaryOperator srgbSize) {
    for (int node : nodes.stream().toArray()) {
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
      if (arcs.get(arc)) {
        view.arc(arc, each.metric(), each.areaBit());
      }
      return true;
    }
    int tail = network.nodeIndex(hop.from());
    int head = network.nodeIndex(hop.to());
    if (tail == Network.ABSENT || head == Network.ABSENT) {
      return false;
    }
    if (nodes.get(tail) || nodes.get(head)) {
      view.otherAdjacency(tail, head, each.metric());
    }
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

  private void addPlain() {
    List<NodeLayers> layers = state.layers().nodes();
    for (int node : nodes.stream().toArray()) {
      view.node(node, layers.get(node).isOverloadedInIgp(), srgbSize(node));
      if (indices[node] != SegmentView.NONE) {
        view.nodeSid(node, indices[node], 1);
      }
    }
    for (int arc : arcs.stream().toArray()) {
      LinkLayers link = state.layers().links().get(Network.linkOf(arc));
      LinkDirection direction = arc % 2 == 0 ? link.effective().forward() : link.effective().back();
      if (direction != null
          && link.isInIgp()
          && layers.get(network.tail(arc)).isInIgp()
          && layers.get(network.head(arc)).isInIgp()) {
        long metric = direction.forwardingMetric();
        // Some routers forward over a link at IS-IS's highest metric, and others do not.
        view.arc(arc, metric, metric == IgpAdjacency.MAX_ISIS_METRIC ? 0 : 1);
      }
    }
  }

  /** An index that two nodes claim leads to neither for sure. */
  private int[] sidIndices() {
    int[] stated = new int[network.nodes().size()];
    Arrays.setAll(stated, node -> (int) state.node(node).sidIndex().orElse(SegmentView.NONE));
    IntHashSet claimed = new IntHashSet(2 * stated.length);
    IntHashSet contested = new IntHashSet();
    for (int index : stated) {
      if (!claimed.add(index)) {
        contested.add(index);
      }
    }
    Arrays.setAll(
        stated, node -> contested.contains(stated[node]) ? SegmentView.NONE : stated[node]);
    return stated;
  }

  private int srgbSize(int node) {
    return state.node(node).srgb().stream().mapToInt(LabelBlock::size).sum();
  }
}
