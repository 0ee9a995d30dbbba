package io.altpath.daemon.policy.delegation;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import io.altpath.daemon.model.graph.WaysThrough;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.staleness.ViewChanges;
import io.altpath.storage.Alignment;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The adjacencies that have joined the IGP or become shorter in it since the paths were last
 * reviewed. Only one of them can divert a node segment whose own links are unchanged.
 */
final class IgpShortcuts {
  private record Adjacency(String tail, String head, long metric) {}

  /** The ids of their heads, by those of their tails. */
  private final SetMultimap<String, String> heads = HashMultimap.create();

  boolean isEmpty() {
    return heads.isEmpty();
  }

  /** Takes note of what differs between the IGP's views of two networks. */
  void add(Network before, Network after) {
    SegmentView old = before.segmentView();
    SegmentView view = after.segmentView();
    if (view == null || old == null || ViewChanges.addNoShortcuts(old, view)) {
      return;
    }
    int oldArcs = 2 * before.links().size();
    Set<Adjacency> others = new HashSet<>();
    for (int edge = oldArcs; edge < old.edges(); edge++) {
      others.add(adjacency(before, old, edge));
    }
    Alignment<Link> links = Alignment.of(before.links(), after.links());
    for (int edge = 0; edge < view.edges(); edge++) {
      if (view.metric(edge) == SegmentView.NONE) {
        continue;
      }
      boolean isArc = edge < 2 * after.links().size();
      int kept = isArc ? links.earlier(Network.linkOf(edge)) : Alignment.NONE;
      int was =
          kept != Alignment.NONE
              ? 2 * kept + edge % 2
              : isArc ? before.arcLike(after, edge) : Network.ABSENT;
      boolean known =
          isArc
              ? was != Network.ABSENT
                  && old.metric(was) != SegmentView.NONE
                  && old.metric(was) <= view.metric(edge)
              : others.contains(adjacency(after, view, edge));
      int tail = view.tail(edge);
      if (!known
          || (!view.isOverloaded(tail)
              && old.isOverloaded(isArc ? old.tail(was) : before.nodeIndex(after.nodeId(tail))))) {
        heads.put(after.nodeId(tail), after.nodeId(view.head(edge)));
      }
    }
  }

  /** Returns the bounds on the ways over them, in a network's view. */
  WaysThrough in(Network network, SegmentView view) {
    BitSet tails = new BitSet();
    heads.keySet().stream()
        .mapToInt(network::nodeIndex)
        .filter(node -> node != Network.ABSENT)
        .forEach(tails::set);
    return new WaysThrough(
        new WaysThrough.Edges(
            network.nodes().size(), view.edges(), view::tail, view::head, view::metric),
        IntStream.range(0, view.edges())
            .filter(
                edge ->
                    tails.get(view.tail(edge))
                        && heads.containsEntry(
                            network.nodeId(view.tail(edge)), network.nodeId(view.head(edge)))));
  }

  private static Adjacency adjacency(Network network, SegmentView view, int edge) {
    return new Adjacency(
        network.nodeId(view.tail(edge)), network.nodeId(view.head(edge)), view.metric(edge));
  }
}
