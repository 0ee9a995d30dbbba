package io.altpath.daemon.linkstate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Holds a state that was derived from earlier ones to the one that is built from nothing. */
public final class WholeState {
  private WholeState() {}

  public static void assertEqualTo(LinkState state, String place) {
    Network whole = LinkState.of(state.layers(), 0, Map.of()).network();
    SegmentViews.DataPlane plane = SegmentViews.planeOf(state);
    assertEquals(describe(whole), describe(state.network()), place);
    assertEquals(
        describe(whole, plane == null ? null : SegmentViews.collect(state, plane).build()),
        describe(whole, state.network().segmentView()),
        place);
  }

  private static List<Object> describe(Network network) {
    List<Object> facts = new ArrayList<>(List.of(network.nodes(), network.links()));
    for (int node = 0; node < network.nodes().size(); node++) {
      facts.add(List.of(network.nodeId(node), network.nodeIndex(network.node(node).id())));
    }
    for (int link = 0; link < network.links().size(); link++) {
      facts.add(List.of(network.linkId(link), network.linkIndex(network.link(link).id())));
      facts.add(List.of(network.tail(2 * link), network.head(2 * link)));
    }
    return facts;
  }

  private static List<Object> describe(Network network, SegmentView view) {
    if (view == null) {
      return List.of();
    }
    List<Object> facts = new ArrayList<>();
    for (int node = 0; node < network.nodes().size(); node++) {
      facts.add(
          List.of(
              view.isOverloaded(node),
              view.srgbSize(node),
              view.sidIndex(node),
              view.sidArea(node)));
    }
    int arcs = 2 * network.links().size();
    for (int arc = 0; arc < arcs; arc++) {
      facts.add(List.of(view.metric(arc), view.areas(arc), view.hasAdjacencySid(arc)));
    }
    Multiset<Object> others = HashMultiset.create();
    for (int edge = arcs; edge < view.edges(); edge++) {
      others.add(List.of(view.tail(edge), view.head(edge), view.metric(edge)));
    }
    facts.add(others);
    return facts;
  }
}
