package io.altpath.search.segments;

import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes paths as their shortest segment lists. It is a workspace for one thread, and keeps what it
 * has learnt of a view for as long as the networks that it is given have that view.
 */
public final class SegmentLists {
  private final BooleanSupplier cancelled;
  private final List<SuffixSegments> suffixes = new ArrayList<>();
  private @Nullable SegmentGraph graph;

  public SegmentLists(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
  }

  /** Returns a path with its shortest list, or with none if it cannot be written as segments. */
  public Path encode(Path path) {
    startAt(path.network(), path.node(0));
    return path.withSegments(of(path.arcs(), 0, path.hops()));
  }

  /** Returns the shortest list of a range of arcs. For one link it prefers the adjacency SID. */
  public List<Segment> of(int[] arcs, int start, int end) {
    if (graph().isUniformAlong(arcs, start, end)) {
      return greedyList(arcs, start, end);
    } else if (!fits(arcs, start, end, SuffixSegments.NEVER - 1)) {
      return List.of();
    }
    List<Segment> segments = new ArrayList<>();
    for (int from = start, to; from < end; from = to) {
      int node = suffixes.get(end - from).firstEnd;
      to = from + 1;
      while (node != SuffixSegments.ADJACENCY && graph().view.head(arcs[to - 1]) != node) {
        to++;
      }
      segments.add(new Segment(from - start, to - start, node != SuffixSegments.ADJACENCY));
    }
    return segments;
  }

  /** Takes the network and the source of the paths to come. */
  @SuppressWarnings("ReferenceEquality") // A view is replaced only when it differs.
  void startAt(Network network, int source) {
    SegmentView view = network.segmentView();
    if (graph == null || graph.view != view) {
      graph =
          new SegmentGraph(
              view == null ? SegmentView.builder(network).build() : view, network, this::poll);
    }
    graph.uniquePaths.startAt(source);
  }

  SegmentGraph graph() {
    return Objects.requireNonNull(graph);
  }

  boolean fits(int[] arcs, int start, int end, int limit) {
    return graph().isUniformAlong(arcs, start, end)
        ? fitsGreedily(arcs, start, end, limit)
        : fitsBySuffixes(arcs, start, end, limit);
  }

  /** Where a node segment can end anywhere, the longest first segment is as good as any. */
  private List<Segment> greedyList(int[] arcs, int start, int end) {
    List<Segment> segments = new ArrayList<>();
    for (int from = start, to; from < end; from = to) {
      to = farthestEnd(arcs, from, end);
      if (to == from) {
        return List.of();
      }
      boolean isNode = to > from + 1 || !graph().view.hasAdjacencySid(arcs[from]);
      segments.add(new Segment(from - start, to - start, isNode));
    }
    return segments;
  }

  private boolean fitsGreedily(int[] arcs, int start, int end, int limit) {
    int from = start;
    for (int left = limit; left > 0 && from < end; left--) {
      boolean hasEnough = end - from <= left && graph().view.hasAdjacencySid(arcs[from]);
      int to = hasEnough ? from + 1 : farthestEnd(arcs, from, end);
      if (to == from) {
        return false;
      }
      from = to;
    }
    return from == end;
  }

  /** Returns where the longest segment from a position ends, or that position if there is none. */
  private int farthestEnd(int[] arcs, int from, int end) {
    SegmentView view = graph().view;
    UniquePaths uniquePaths = graph().uniquePaths;
    int least = view.hasAdjacencySid(arcs[from]) ? from + 1 : from;
    int root = view.tail(arcs[from]);
    long metric = 0;
    int to = from;
    for (; to < end && least < end && view.carries(arcs[to], view.head(arcs[to])); to++) {
      metric += view.metric(arcs[to]);
      if (!uniquePaths.extendsFrom(root, arcs[to], metric)) {
        break;
      }
    }
    return Math.max(least, to);
  }

  private boolean fitsBySuffixes(int[] arcs, int start, int end, int limit) {
    while (suffixes.size() <= end - start) {
      suffixes.add(new SuffixSegments());
    }
    SegmentGraph compiled = graph();
    SuffixSegments rest = suffixes.get(0);
    rest.startAt(compiled, compiled.view.head(arcs[end - 1]));
    for (int hops = 1; hops <= end - start && rest.count <= limit; hops++) {
      SuffixSegments suffix = suffixes.get(hops);
      suffix.extend(compiled, rest, arcs[end - hops], limit);
      rest = suffix;
    }
    return rest.count <= limit;
  }

  private void poll() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the search was cancelled");
    }
  }
}
