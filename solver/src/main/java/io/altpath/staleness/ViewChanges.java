package io.altpath.staleness;

import io.altpath.graph.SegmentView;
import io.altpath.storage.Ancestry;

/** What a later view of the IGP keeps of an earlier one. Takes constant time, and no memory. */
public final class ViewChanges {
  private ViewChanges() {}

  /**
   * Whether it is known that no path has become shorter. An only shortest path that is itself
   * unchanged then still is one.
   */
  public static boolean addNoShortcuts(SegmentView earlier, SegmentView later) {
    return Ancestry.descends(later, earlier);
  }

  /**
   * Whether a node segment of the earlier view is sure to cross one of its arcs still.
   *
   * @param earlierArc the same arc, by the earlier view's indices
   * @param isFirst whether the segment begins with it
   * @param end the node at which the segment ends
   */
  public static boolean keepSegmentOn(
      SegmentView earlier, SegmentView later, int earlierArc, int arc, boolean isFirst, int end) {
    return addNoShortcuts(earlier, later)
        && later.metric(arc) == earlier.metric(earlierArc)
        && later.carries(arc, end)
        && (isFirst || !later.isOverloaded(later.tail(arc)));
  }
}
