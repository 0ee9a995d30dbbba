package io.altpath.search.segments;

import io.altpath.graph.SegmentView;

/**
 * The most heap that the cached trees of a view can take.
 *
 * @param sharedBytes once for all the workspaces on that view
 * @param ownBytes for each of them
 */
public record TreeMemory(long sharedBytes, long ownBytes) {
  /** Takes one pass over the view's edges. */
  public static TreeMemory of(SegmentView view, int nodes) {
    return WholeTrees.fit(view, nodes)
        ? new TreeMemory(WholeTrees.bytes(view, nodes), 0)
        : new TreeMemory(0, PartialTrees.MAX_BYTES);
  }
}
