package io.altpath.search.segments;

import io.altpath.graph.SegmentView;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.Labels;

/**
 * Bidirectional Dijkstra search for a path that is as short as a stretch, and lacks one of its
 * arcs. In a large mesh it visits far fewer nodes than a tree of that radius. No metric may be 0.
 */
final class RivalSearch {
  private final SegmentView view;
  private final IgpEdges out;
  private final IgpEdges in;
  private final Dijkstra forward;
  private final Dijkstra backward;
  private int settled;

  RivalSearch(SegmentView view, int nodes, IgpEdges out, IgpEdges in) {
    this.view = view;
    this.out = out;
    this.in = in;
    forward = new Dijkstra(nodes);
    backward = new Dijkstra(nodes);
  }

  boolean exists(int from, int to, int avoidedArc, long maxMetric) {
    forward.start(from);
    backward.start(to);
    boolean found = false;
    for (settled = 0;
        !found
            && forward.queue().size() > 0
            && backward.queue().size() > 0
            && forward.queue().topCost() + backward.queue().topCost() <= maxMetric;
        settled++) {
      found =
          forward.queue().size() <= backward.queue().size()
              ? meets(forward, out, backward, avoidedArc, maxMetric)
              : meets(backward, in, forward, avoidedArc, maxMetric);
    }
    return found;
  }

  /** How many nodes the last search took. */
  int work() {
    return settled;
  }

  /** Overloaded nodes are never offered, so only the two ends can be. */
  private boolean meets(Dijkstra near, IgpEdges way, Dijkstra far, int avoidedArc, long maxMetric) {
    int node = near.settle();
    if (node == Labels.NONE) {
      return false;
    }
    for (int at = way.starts[node], end = way.starts[node + 1]; at < end; at++) {
      int next = way.neighbours[at];
      long distance = near.cost(node) + way.metrics[at];
      if (way.edges[at] == avoidedArc) {
        continue;
      }
      if (far.cost(next) <= maxMetric - distance) {
        return true;
      } else if (distance + far.queue().topCost() <= maxMetric && !view.isOverloaded(next)) {
        near.offer(next, way.edges[at], distance, 0);
      }
    }
    return false;
  }
}
