package io.altpath.search.segments;

import io.altpath.graph.SegmentView;
import java.util.Arrays;

/** The edges of a view that are in the IGP, grouped by one of their ends. */
class IgpEdges {
  final int[] starts;
  final int[] edges;
  final int[] neighbours;
  final long[] metrics;
  final boolean hasZeroMetric;

  IgpEdges(SegmentView view, int nodes, boolean leaving) {
    starts = new int[nodes + 1];
    edges = new int[view.edges()];
    neighbours = new int[edges.length];
    metrics = new long[edges.length];
    for (int edge = 0; edge < edges.length; edge++) {
      starts[leaving ? view.tail(edge) : view.head(edge)] += view.metric(edge) < 0 ? 0 : 1;
    }
    for (int node = 1; node <= nodes; node++) {
      starts[node] += starts[node - 1];
    }
    for (int edge = edges.length - 1; edge >= 0; edge--) {
      if (view.metric(edge) >= 0) {
        int at = --starts[leaving ? view.tail(edge) : view.head(edge)];
        edges[at] = edge;
        neighbours[at] = leaving ? view.head(edge) : view.tail(edge);
        metrics[at] = view.metric(edge);
      }
    }
    hasZeroMetric = Arrays.stream(metrics, 0, starts[nodes]).anyMatch(metric -> metric == 0);
  }

  int degree(int node) {
    return starts[node + 1] - starts[node];
  }
}
