package io.altpath.search.segments;

import io.altpath.graph.SegmentView;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * The trees of only shortest paths in a view that is small enough to keep them all. Each is grown
 * when it is first asked for, and holds a bit for each edge. The workspaces of all threads share a
 * view's trees, so that each is grown and held once.
 */
final class WholeTrees implements UniquePaths {
  private static final long MAX_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 16);
  private static final int ARRAY_BYTES = 24;
  private static final long[] NOT_GROWN = {};

  /** A view's trees last only as long as some workspace is on that view. */
  private static final Map<SegmentView, WeakReference<AtomicReferenceArray<long[]>>> BY_VIEW =
      new WeakHashMap<>();

  private final SegmentView view;
  private final Runnable checkpoint;
  private final IgpEdges out;
  private final IgpEdges in;
  private final TreeSearch search;

  /** The trees from each node, and then those to each. */
  private final AtomicReferenceArray<long[]> shared;

  // Those of them that this workspace has asked for.
  private final long[][] from;

  /** In a symmetric view, a node's two trees are one, which is read against its arcs here. */
  private final long[][] to;

  private final boolean isSymmetric;

  WholeTrees(SegmentView view, int nodes, Runnable checkpoint) {
    this.view = view;
    this.checkpoint = checkpoint;
    isSymmetric = isSymmetric(view);
    out = new IgpEdges(view, nodes, true);
    in = new IgpEdges(view, nodes, false);
    search = new TreeSearch(view, nodes, out);
    shared = sharedTrees(view, nodes);
    from = notGrown(nodes);
    to = isSymmetric ? from : notGrown(nodes);
  }

  /** Whether all the trees of a view would take at most 16 MiB, and a sixteenth of the heap. */
  static boolean fit(SegmentView view, int nodes) {
    return bytes(view, nodes) <= MAX_BYTES;
  }

  /** Returns the size of all the trees of a view. */
  static long bytes(SegmentView view, int nodes) {
    return (isSymmetric(view) ? 1L : 2L) * nodes * (ARRAY_BYTES + view.edges() / Byte.SIZE);
  }

  @Override
  public boolean extendsFrom(int start, int arc, long metric) {
    return has(tree(from, start, out, in), arc);
  }

  @Override
  public boolean extendsTo(int end, int arc, long metric) {
    return isSymmetric ? has(tree(from, end, out, in), arc ^ 1) : has(tree(to, end, in, out), arc);
  }

  private static boolean has(long[] tree, int edge) {
    return (tree[edge >> 6] & 1L << edge) != 0;
  }

  private long[] tree(long[][] trees, int root, IgpEdges away, IgpEdges back) {
    return trees[root].length > 0 ? trees[root] : fetch(trees, root, away, back);
  }

  /** Two threads may grow the same tree at once, which does no harm. */
  private long[] fetch(long[][] trees, int root, IgpEdges away, IgpEdges back) {
    int slot = trees == from ? root : trees.length + root;
    if (shared.get(slot).length == 0) {
      shared.compareAndSet(slot, NOT_GROWN, grow(trees, root, away, back));
    }
    trees[root] = shared.get(slot);
    return trees[root];
  }

  /** A stub, which has one edge, has the tree of its neighbour with that edge in front. */
  private long[] grow(long[][] trees, int root, IgpEdges away, IgpEdges back) {
    checkpoint.run();
    int neighbour = away.degree(root) == 1 ? away.neighbours[away.starts[root]] : root;
    long[] tree;
    if (neighbour == root
        || away.degree(neighbour) == 1
        || view.isOverloaded(neighbour)
        || away.hasZeroMetric) {
      tree = search.grow(away, root);
    } else {
      tree = tree(trees, neighbour, away, back).clone();
      int edge = away.edges[away.starts[root]];
      tree[edge >> 6] |= 1L << edge;
      for (int at = back.starts[root]; at < back.starts[root + 1]; at++) {
        tree[back.edges[at] >> 6] &= ~(1L << back.edges[at]);
      }
    }
    return tree;
  }

  private static synchronized AtomicReferenceArray<long[]> sharedTrees(
      SegmentView view, int nodes) {
    WeakReference<AtomicReferenceArray<long[]>> known = BY_VIEW.get(view);
    AtomicReferenceArray<long[]> trees = known == null ? null : known.get();
    if (trees == null) {
      trees = new AtomicReferenceArray<>(notGrown(2 * nodes));
      BY_VIEW.put(view, new WeakReference<>(trees));
    }
    return trees;
  }

  private static long[][] notGrown(int nodes) {
    long[][] trees = new long[nodes][];
    Arrays.fill(trees, NOT_GROWN);
    return trees;
  }

  private static boolean isSymmetric(SegmentView view) {
    return view.edges() % 2 == 0
        && IntStream.range(0, view.edges())
            .allMatch(
                edge ->
                    view.metric(edge) == view.metric(edge ^ 1)
                        && view.tail(edge) == view.head(edge ^ 1));
  }
}
