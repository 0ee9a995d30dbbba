package io.altpath.daemon.policy.delegation.search;

import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableIntArray;
import com.google.common.primitives.Ints;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.graph.Distances;
import io.altpath.daemon.model.graph.Distances.Reached;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Follows a label stack through one link state, as the routers would. For one thread. */
final class LabelTracer {
  private final LinkState state;
  private final Network network;
  private final SegmentView view;
  private final Distances forwards;
  private final Distances backwards;
  private final Map<Long, Integer> nodeBySidIndex = new HashMap<>();

  LabelTracer(LinkState state, SegmentView view) {
    this.state = state;
    this.network = state.network();
    this.view = view;
    int nodes = network.nodes().size();
    forwards = new Distances(nodes, view.edges(), view::tail, view::head);
    backwards = new Distances(nodes, view.edges(), view::head, view::tail);
    for (int node = 0; node < nodes; node++) {
      nodeBySidIndex.put((long) view.sidIndex(node), node);
    }
  }

  /** Returns the one path, with no loop, that packets take, or null if that is not known. */
  @Nullable Path follow(int headEnd, ImmutableIntArray labels) {
    List<Integer> arcs = new ArrayList<>();
    List<Segment> segments = new ArrayList<>();
    int at = headEnd;
    for (int i = 0; i < labels.length(); i++) {
      Integer target = nodeOf(at, labels.get(i));
      List<Integer> stretch =
          target == null ? adjacency(at, labels.get(i)) : onlyShortestPath(at, target);
      if (stretch.isEmpty()) {
        return null;
      }
      segments.add(new Segment(arcs.size(), arcs.size() + stretch.size(), target != null));
      arcs.addAll(stretch);
      at = network.head(arcs.get(arcs.size() - 1));
    }
    Path path = Path.of(network, Ints.toArray(arcs), arcs.size(), null).withSegments(segments);
    return Set.copyOf(path.nodeIds()).size() > path.hops() ? path : null;
  }

  /**
   * Returns labels on which packets take the IGP's own way, or none if no such list can be pushed.
   * That is the destination's label, unless a next hop would misread it: see {@link
   * LabelLists#pushable}.
   */
  ImmutableIntArray igpLabels(int headEnd, int destination) {
    OptionalInt own = LabelLists.nodeLabel(state, headEnd, destination);
    IntPredicate readsAlike =
        edge -> LabelLists.readAlike(state, headEnd, view.head(edge), destination);
    int[] edges = forwards.edgesFrom(headEnd);
    if (!Arrays.stream(edges).allMatch(readsAlike)) {
      IntToLongFunction weight = weightFrom(headEnd);
      long[] costs = backwards.from(List.of(new Reached(destination, 0)), weight, headEnd);
      edges =
          Arrays.stream(edges)
              .filter(
                  edge ->
                      costs[headEnd] != Distances.NONE
                          && LongMath.saturatedAdd(weight.applyAsLong(edge), costs[view.head(edge)])
                              == costs[headEnd])
              .toArray();
    }
    if (own.isPresent() && Arrays.stream(edges).allMatch(readsAlike)) {
      return ImmutableIntArray.of(own.getAsInt());
    }
    for (int edge : edges) {
      OptionalInt first = labelOfHop(edge);
      OptionalInt onward = LabelLists.nodeLabel(state, view.head(edge), destination);
      if (first.isPresent() && view.head(edge) == destination) {
        return ImmutableIntArray.of(first.getAsInt());
      } else if (first.isPresent() && onward.isPresent()) {
        return ImmutableIntArray.of(first.getAsInt(), onward.getAsInt());
      }
    }
    return ImmutableIntArray.of();
  }

  /** Returns a label that takes packets over one edge, if that is up. */
  private OptionalInt labelOfHop(int edge) {
    if (!isArc(edge) || Objects.requireNonNull(network.state(edge)).down()) {
      return OptionalInt.empty();
    }
    OptionalInt adjacency = state.link(Network.linkOf(edge)).direction(edge).label();
    return adjacency.isEmpty() && onlyShortestPath(view.tail(edge), view.head(edge)).size() == 1
        ? LabelLists.nodeLabel(state, view.tail(edge), view.head(edge))
        : adjacency;
  }

  private IntToLongFunction weightFrom(int origin) {
    return edge ->
        view.metric(edge) == SegmentView.NONE
                || (view.tail(edge) != origin && view.isOverloaded(view.tail(edge)))
            ? Distances.NONE
            : view.metric(edge);
  }

  private @Nullable Integer nodeOf(int reader, int label) {
    long index = 0;
    for (LabelBlock block : state.node(reader).srgb()) {
      if (label >= block.first() && label - block.first() < block.size()) {
        return nodeBySidIndex.get(index + label - block.first());
      }
      index += block.size();
    }
    return null;
  }

  private List<Integer> adjacency(int node, int label) {
    List<Integer> arcs =
        Arrays.stream(forwards.edgesFrom(node))
            .filter(
                edge ->
                    isArc(edge)
                        && state
                            .link(Network.linkOf(edge))
                            .direction(edge)
                            .label()
                            .equals(OptionalInt.of(label)))
            .boxed()
            .toList();
    return arcs.size() == 1 ? arcs : List.of();
  }

  /** Returns no arcs if there are several shortest paths, or none. */
  private List<Integer> onlyShortestPath(int from, int to) {
    IntToLongFunction weight = weightFrom(from);
    long[] costs = forwards.from(List.of(new Reached(from, 0)), weight, to);
    List<Integer> arcs = new ArrayList<>();
    for (int node = to; node != from; node = view.tail(arcs.get(arcs.size() - 1))) {
      long cost = costs[node];
      int[] last =
          Arrays.stream(backwards.edgesFrom(node))
              .filter(
                  edge ->
                      LongMath.saturatedAdd(costs[view.tail(edge)], weight.applyAsLong(edge))
                          == cost)
              .toArray();
      if (cost == Distances.NONE || last.length != 1 || !isArc(last[0])) {
        return List.of();
      }
      arcs.add(last[0]);
    }
    return Lists.reverse(arcs);
  }

  private boolean isArc(int edge) {
    return edge < 2 * network.links().size() && network.state(edge) != null;
  }
}
