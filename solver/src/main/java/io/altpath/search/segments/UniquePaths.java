package io.altpath.search.segments;

import io.altpath.graph.SegmentView;

/**
 * Says whether a stretch is the IGP's only shortest path between its ends. Every part of such a
 * stretch is one too, so those from a node, or to it, form a tree.
 */
interface UniquePaths {
  /** Takes what to call before each search, which may throw to cancel it. */
  static UniquePaths of(SegmentView view, int nodes, Runnable checkpoint) {
    return WholeTrees.fit(view, nodes)
        ? new WholeTrees(view, nodes, checkpoint)
        : new PartialTrees(view, nodes, checkpoint);
  }

  /** Names the source of the paths to come. It bears on the work, and not on the answers. */
  default void startAt(int source) {}

  /** Whether the only shortest path from a node still is one with an arc added, at this metric. */
  boolean extendsFrom(int start, int arc, long metric);

  /** Whether the only shortest path to a node still is one with an arc before it. */
  boolean extendsTo(int end, int arc, long metric);
}
