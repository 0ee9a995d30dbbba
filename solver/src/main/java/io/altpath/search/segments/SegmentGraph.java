package io.altpath.search.segments;

import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import java.util.stream.IntStream;

/** A {@link SegmentView} in the form that searches read. For one thread. */
final class SegmentGraph {
  final SegmentView view;
  final UniquePaths uniquePaths;

  /** Whether a node segment can end wherever one passes. A loop then never saves a segment. */
  final boolean isUniform;

  private final int leastSrgbSize;

  SegmentGraph(SegmentView view, Network network, Runnable checkpoint) {
    int nodes = network.nodes().size();
    this.view = view;
    uniquePaths = UniquePaths.of(view, nodes, checkpoint);
    leastSrgbSize =
        IntStream.range(0, nodes).map(view::srgbSize).filter(size -> size > 0).min().orElse(0);
    isUniform =
        IntStream.range(0, nodes)
            .allMatch(
                node ->
                    view.sidArea(node) == view.sidArea(0) && view.sidIndex(node) < leastSrgbSize);
  }

  /** Whether a node segment can end wherever one passes on a range of arcs. */
  boolean isUniformAlong(int[] arcs, int start, int end) {
    long area = view.sidArea(view.head(arcs[start]));
    for (int at = start; at < end && !isUniform; at++) {
      int node = view.head(arcs[at]);
      if (view.sidArea(node) != area || view.sidIndex(node) >= leastSrgbSize) {
        return false;
      }
    }
    return true;
  }

  /** Whether every arc that carries another node's SID also carries this one's. */
  boolean isCarriedWherever(int node, int other) {
    return view.sidArea(node) == view.sidArea(other)
        && (view.sidIndex(node) < leastSrgbSize || view.sidIndex(node) <= view.sidIndex(other));
  }
}
