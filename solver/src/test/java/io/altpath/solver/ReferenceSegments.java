package io.altpath.solver;

import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Segment lists by enumeration of all the IGP's paths. */
final class ReferenceSegments {
  static final int NEVER = 1000;

  private final SegmentView view;
  private final Map<Integer, Map<Integer, List<List<Integer>>>> byStart = new HashMap<>();

  ReferenceSegments(Network network) {
    view = network.segmentView();
  }

  /** Gives a network a view with ties, and on most seeds with gaps of every kind. */
  static Network withRandomView(Network network, Random random) {
    int gaps = random.nextInt(3) * 7;
    int spread = 1 + random.nextInt(9);
    SegmentView.Builder view = SegmentView.builder(network);
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      if (random.nextInt(200) >= gaps) {
        view.arc(
            arc, 1 + random.nextInt(spread), random.nextInt(100) < gaps ? random.nextInt(4) : 1);
      }
      if (random.nextInt(50) >= gaps) {
        view.adjacencySid(arc);
      }
    }
    for (int node = 0; node < network.nodes().size(); node++) {
      view.node(node, random.nextInt(12) == 0, random.nextInt(100) < gaps ? random.nextInt(8) : 99);
      if (random.nextInt(50) >= gaps) {
        view.nodeSid(node, node, random.nextInt(100) < gaps ? 2 : 1);
      }
    }
    if (random.nextInt(4) == 0) {
      view.otherAdjacency(1, 2, 1 + random.nextInt(spread));
    }
    return network.withSegmentView(view.build());
  }

  int fewest(Path path) {
    int[] counts = new int[path.hops() + 1];
    for (int end = 1; end <= path.hops(); end++) {
      counts[end] = view.hasAdjacencySid(path.arc(end - 1)) ? counts[end - 1] + 1 : NEVER;
      for (int start = 0; start < end; start++) {
        if (isNodeSegment(path, start, end)) {
          counts[end] = Math.min(counts[end], counts[start] + 1);
        }
      }
    }
    return Math.min(NEVER, counts[path.hops()]);
  }

  /** Whether routers that follow a path's list stay on the path. */
  boolean isFollowed(Path path) {
    return !path.segments().isEmpty()
        && path.segments().stream()
            .allMatch(
                each ->
                    each.isNode()
                        ? isNodeSegment(path, each.start(), each.end())
                        : view.hasAdjacencySid(path.arc(each.start())));
  }

  private boolean isNodeSegment(Path path, int start, int end) {
    List<Integer> arcs = IntStream.range(start, end).mapToObj(path::arc).toList();
    return arcs.stream().allMatch(arc -> view.carries(arc, path.node(end)))
        && List.of(arcs)
            .equals(byStart.computeIfAbsent(path.node(start), this::shortest).get(path.node(end)));
  }

  private Map<Integer, List<List<Integer>>> shortest(int start) {
    Map<Integer, List<List<Integer>>> found = new HashMap<>();
    extend(start, new ArrayList<>(), 1 << start, found);
    return found;
  }

  private void extend(
      int node, List<Integer> edges, int visited, Map<Integer, List<List<Integer>>> found) {
    List<List<Integer>> rivals = found.computeIfAbsent(node, key -> new ArrayList<>());
    rivals.removeIf(rival -> metric(rival) > metric(edges));
    if (!rivals.isEmpty() && metric(rivals.get(0)) < metric(edges)) {
      return;
    }
    rivals.add(List.copyOf(edges));
    for (int edge = 0;
        edge < view.edges() && (edges.isEmpty() || !view.isOverloaded(node));
        edge++) {
      if (view.tail(edge) == node
          && view.metric(edge) >= 0
          && (visited >> view.head(edge) & 1) == 0) {
        edges.add(edge);
        extend(view.head(edge), edges, visited | 1 << view.head(edge), found);
        edges.remove(edges.size() - 1);
      }
    }
  }

  private long metric(List<Integer> edges) {
    return edges.stream().mapToLong(view::metric).sum();
  }
}
