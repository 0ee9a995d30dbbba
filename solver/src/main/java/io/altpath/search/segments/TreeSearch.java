package io.altpath.search.segments;

import io.altpath.graph.SegmentView;
import io.altpath.search.core.NodeQueue;
import java.util.Arrays;

/**
 * Grows a node's tree of only shortest paths. Its queue is a ring of buckets of distance, as in
 * Meyer and Sanders's delta-stepping: a bucket is taken in any order, and a node that gets nearer
 * within it is taken again. With equal metrics that is breadth-first search. The search ends once
 * it has passed every node that may have only one shortest path.
 */
final class TreeSearch {
  private static final int BUCKETS = Long.SIZE;

  /** The median metric spans about this many buckets, unless the least spans one. */
  private static final int MEDIAN_BUCKETS = 2;

  /** The edge into a node that has several shortest paths. */
  private static final int TIED = -1;

  private static final int ROOT = Integer.MAX_VALUE;

  private final SegmentView view;

  /** A distance's bucket is its bits from this one up. */
  private final int shift;

  private final long[] distances;
  private final int[] edges;
  private final boolean[] isQueued;
  private final int[] reached;
  private final int[][] buckets = new int[BUCKETS][16];
  private final int[] sizes = new int[BUCKETS];

  /** The nodes that lie beyond the ring. */
  private final NodeQueue far = new NodeQueue();

  private long occupied;
  private long bucket;
  private long farthestUnique;
  private int reachedCount;

  TreeSearch(SegmentView view, int nodes, IgpEdges all) {
    this.view = view;
    long[] metrics = Arrays.copyOf(all.metrics, Math.max(1, all.starts[nodes]));
    Arrays.sort(metrics);
    long width = Math.max(metrics[0], metrics[metrics.length / 2] / MEDIAN_BUCKETS);
    shift = Long.SIZE - 1 - Long.numberOfLeadingZeros(width | 1);
    distances = new long[nodes];
    edges = new int[nodes];
    isQueued = new boolean[nodes];
    reached = new int[nodes];
    Arrays.fill(distances, Long.MAX_VALUE);
  }

  /** Returns a bit for each edge. Those that leave a node which is not in the tree mean nothing. */
  long[] grow(IgpEdges way, int root) {
    Arrays.fill(sizes, 0);
    far.clear();
    occupied = 0;
    bucket = 0;
    farthestUnique = 0;
    reachedCount = 0;
    reach(root, 0, ROOT);
    while (advance() && bucket <= farthestUnique >> shift) {
      int slot = (int) bucket & (BUCKETS - 1);
      for (int i = 0; i < sizes[slot]; i++) {
        int node = buckets[slot][i];
        if (isQueued[node] && (node == root || !view.isOverloaded(node))) {
          isQueued[node] = false;
          relax(way, node);
        }
      }
      sizes[slot] = 0;
      occupied &= ~(1L << slot);
    }
    // A cycle of metric 0 through the root is a second way to everywhere.
    boolean isEmpty = edges[root] == TIED && !view.isOverloaded(root);
    long[] tree = new long[view.edges() / Long.SIZE + 1];
    distances[root] = Long.MAX_VALUE;
    for (int i = 1; i < reachedCount; i++) {
      int edge = edges[reached[i]];
      distances[reached[i]] = Long.MAX_VALUE;
      if (edge != TIED && !isEmpty) {
        tree[edge >> 6] |= 1L << edge;
      }
    }
    return tree;
  }

  private void relax(IgpEdges way, int node) {
    long own = distances[node];
    boolean isTied = edges[node] == TIED;
    for (int at = way.starts[node], end = way.starts[node + 1]; at < end; at++) {
      int next = way.neighbours[at];
      long distance = own + way.metrics[at];
      if (distance < distances[next]) {
        reach(next, distance, isTied ? TIED : way.edges[at]);
      } else if (distance == distances[next]) {
        edges[next] = TIED;
      }
    }
  }

  private void reach(int node, long distance, int edge) {
    if (distances[node] == Long.MAX_VALUE) {
      reached[reachedCount++] = node;
    }
    distances[node] = distance;
    edges[node] = edge;
    isQueued[node] = true;
    farthestUnique = Math.max(farthestUnique, edge == TIED ? 0 : distance);
    if ((distance >> shift) - bucket < BUCKETS) {
      add(node, distance);
    } else {
      far.add(node, distance, 0);
    }
  }

  private void add(int node, long distance) {
    int slot = (int) (distance >> shift) & (BUCKETS - 1);
    if (sizes[slot] == buckets[slot].length) {
      buckets[slot] = Arrays.copyOf(buckets[slot], 2 * sizes[slot]);
    }
    buckets[slot][sizes[slot]++] = node;
    occupied |= 1L << slot;
  }

  /** Moves to the next bucket that holds a node, and says whether there is one. */
  private boolean advance() {
    if (occupied != 0) {
      bucket += Long.numberOfTrailingZeros(Long.rotateRight(occupied, (int) bucket));
    } else if (far.size() > 0) {
      bucket = far.topCost() >> shift;
    }
    while (far.size() > 0 && (far.topCost() >> shift) - bucket < BUCKETS) {
      long distance = far.topCost();
      add(far.poll(), distance);
    }
    return occupied != 0;
  }
}
