package io.altpath.search.segments;

import io.altpath.graph.SegmentView;
import java.util.Arrays;

/**
 * All that a path's suffix passes on to the count of the whole path's segments. It is built from
 * the target backwards, one arc at a time. Instances are reused.
 *
 * <p>Besides its own count, it holds the <i>open</i> node segments, which could still begin before
 * it. A nearer end is as good as a farther one, so there are seldom more than two.
 */
final class SuffixSegments {
  /** The count of what cannot be written as segments. */
  static final int NEVER = Integer.MAX_VALUE / 2;

  /** The {@link #firstEnd} of a list that begins with an adjacency segment. */
  static final int ADJACENCY = -1;

  /** The length of its shortest list. */
  int count;

  /** The node whose SID begins that list, or {@link #ADJACENCY}. */
  int firstEnd;

  // The open segments, fewest following first: the end, the segments after it, the metric to it.
  private int size;
  private int[] ends = new int[2];
  private int[] following = new int[2];
  private long[] metrics = new long[2];

  /** Becomes the empty suffix. */
  void startAt(SegmentGraph graph, int target) {
    count = 0;
    size = 0;
    openOwn(graph.view, target);
  }

  /** Becomes another suffix with an arc before it. Counts over a limit may become NEVER. */
  void extend(SegmentGraph graph, SuffixSegments rest, int arc, int limit) {
    SegmentView view = graph.view;
    int tail = view.tail(arc);
    count = view.hasAdjacencySid(arc) && rest.count < limit ? rest.count + 1 : NEVER;
    firstEnd = ADJACENCY;
    size = 0;
    for (int i = 0; i < rest.size && rest.following[i] < limit; i++) {
      int end = rest.ends[i];
      int after = rest.following[i];
      long metric = rest.metrics[i] + view.metric(arc);
      if ((after < count || !graph.isCarriedWherever(tail, end))
          && view.carries(arc, end)
          && graph.uniquePaths.extendsTo(end, arc, metric)) {
        open(end, after, metric);
        if (after + 1 < count) {
          count = after + 1;
          firstEnd = end;
        }
      }
    }

    openOwn(view, tail);
  }

  /** Returns the fewest segments that follow the one which reaches its first node. */
  int leastFollowing() {
    return size == 0 ? count : Math.min(count, following[0]);
  }

  /** Whether no prefix needs more segments with it than with another suffix of the same node. */
  boolean isAsGoodAs(SegmentGraph graph, SuffixSegments other, int node) {
    for (int i = 0; i < other.size; i++) {
      boolean matched = false;
      for (int k = 0; k < size && following[k] <= other.following[i]; k++) {
        matched |=
            ends[k] == other.ends[i]
                || (ends[k] == node && graph.isCarriedWherever(node, other.ends[i]));
      }
      if (!matched) {
        return false;
      }
    }
    return count <= other.count;
  }

  private void openOwn(SegmentView view, int node) {
    if (count != NEVER && view.sidArea(node) != 0) {
      open(node, count, 0);
    }
  }

  private void open(int end, int after, long metric) {
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * size);
      following = Arrays.copyOf(following, 2 * size);
      metrics = Arrays.copyOf(metrics, 2 * size);
    }
    int at = size++;
    for (; at > 0 && following[at - 1] > after; at--) {
      ends[at] = ends[at - 1];
      following[at] = following[at - 1];
      metrics[at] = metrics[at - 1];
    }
    ends[at] = end;
    following[at] = after;
    metrics[at] = metric;
  }
}
