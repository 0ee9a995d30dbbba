package io.altpath.search.segments;

import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.search.core.NodeQueue;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The trees of only shortest paths in a view that is too large to keep them all.
 *
 * <p>Trees are grown on demand, only as far as the question needs, and kept in a cache of fixed
 * size. All stretches lie on paths from one source. So a tree also leaves out the nodes that would
 * take a longer <i>detour</i> than the stretch does, measured against the source's distances: no
 * rival of the stretch can pass them. A stretch with a long detour is judged by itself, until that
 * has cost its root about as much as a tree.
 */
final class PartialTrees implements UniquePaths {
  static final long MAX_BYTES = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 128);
  private static final int TREE_BYTES = 80;
  private static final long UNLIMITED = Long.MAX_VALUE;
  private static final long FAR = 1L << 56;
  private static final int MIN_NODES = 32;
  private static final int GROWTH = 4;
  private static final int VERDICT_BITS = 16;

  /** The edges of a tree, as bits or in order, and how far it was searched. */
  @SuppressWarnings("ArrayRecordComponent") // Trees are never compared, and never leave.
  private record Tree(
      long[] bits, int[] sorted, int source, long radius, long detour, int searchedNodes) {
    boolean has(int edge) {
      return bits.length > 0
          ? (bits[edge >> 6] & 1L << edge) != 0
          : Arrays.binarySearch(sorted, edge) >= 0;
    }

    long bytes() {
      return TREE_BYTES + (long) Long.BYTES * bits.length + (long) Integer.BYTES * sorted.length;
    }
  }

  /** The view's edges by one of their ends, and the trees that follow them. */
  private final class Direction extends IgpEdges {
    final int sign;
    final @Nullable Tree[] trees = new Tree[nodes];

    /** By root, the nodes that searches for rivals have taken since its tree was grown. */
    final int[] charges = new int[nodes];

    Direction(boolean leaving) {
      super(view, nodes, leaving);
      sign = leaving ? 1 : -1;
    }
  }

  private static final long[] NO_BITS = {};
  private static final int[] NO_EDGES = {};

  private final SegmentView view;
  private final int nodes;
  private final Runnable checkpoint;
  private final Direction out;
  private final Direction in;
  private final long meanMetric;
  private final long[] fromSource;
  private final @Nullable RivalSearch rivals;

  /**
   * The latest verdicts on single stretches, by a hash of root and arc. The lowest bit says yes.
   */
  private final long[] verdicts;

  private int source;
  private int measuredSource = Network.ABSENT;
  private long bytes;

  // One search. A node is unique while it has one shortest way in, from a unique node.
  private final NodeQueue queue = new NodeQueue();
  private final StampedIntSet reached;
  private final long[] distances;
  private final int[] treeEdges;
  private final int[] settled;
  private final boolean[] unique;
  private final boolean[] isSettled;
  private int queuedUnique;
  private boolean hasSkipped;

  PartialTrees(SegmentView view, int nodes, Runnable checkpoint) {
    this.view = view;
    this.nodes = nodes;
    this.checkpoint = checkpoint;
    out = new Direction(true);
    in = new Direction(false);
    meanMetric = Arrays.stream(out.metrics).sum() / Math.max(1, out.starts[nodes]);
    rivals = out.hasZeroMetric ? null : new RivalSearch(view, nodes, out, in);
    verdicts = new long[rivals == null ? 0 : 1 << VERDICT_BITS];
    fromSource = new long[nodes];
    reached = new StampedIntSet(nodes);
    distances = new long[nodes];
    treeEdges = new int[nodes];
    settled = new int[nodes];
    unique = new boolean[nodes];
    isSettled = new boolean[nodes];
  }

  @Override
  public void startAt(int from) {
    source = from;
  }

  @Override
  public boolean extendsFrom(int start, int arc, long metric) {
    return has(out, start, arc, metric);
  }

  @Override
  public boolean extendsTo(int end, int arc, long metric) {
    return has(in, end, arc, metric);
  }

  private boolean has(Direction way, int root, int arc, long metric) {
    Tree tree = way.trees[root];
    if (tree != null && tree.has(arc)) {
      return true;
    } else if (tree != null && tree.detour == UNLIMITED && metric <= tree.radius) {
      return false;
    }
    measureSource();
    long detour = detour(way, root, way == out ? view.head(arc) : view.tail(arc), metric);
    if (tree != null && tree.source == source && metric <= tree.radius && detour <= tree.detour) {
      return false;
    } else if (rivals != null && detour > meanMetric && way.charges[root] < nodes / GROWTH) {
      return hasNoRival(rivals, way, root, arc, metric);
    } else if (tree == null || tree.source != source) {
      return grow(way, root, metric, widened(detour), MIN_NODES).has(arc);
    }
    int least = metric <= tree.radius ? tree.searchedNodes : GROWTH * tree.searchedNodes;
    return grow(way, root, metric, detour <= tree.detour ? tree.detour : widened(detour), least)
        .has(arc);
  }

  /** The rest of the stretch is an only shortest path, so a rival lacks the arc. */
  private boolean hasNoRival(RivalSearch search, Direction way, int root, int arc, long metric) {
    int near = way == out ? view.tail(arc) : view.head(arc);
    int far = way == out ? view.head(arc) : view.tail(arc);
    if (far == root || (near != root && view.isOverloaded(near))) {
      return false;
    }
    long key = (root + 1L) << 34 | (long) arc << 2 | (way == out ? 2 : 0);
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - VERDICT_BITS));
    if ((verdicts[slot] & ~1L) != key) {
      checkpoint.run();
      boolean hasRival =
          way == out
              ? search.exists(root, far, arc, metric)
              : search.exists(far, root, arc, metric);
      way.charges[root] += search.work();
      verdicts[slot] = key | (hasRival ? 0 : 1);
    }
    return verdicts[slot] != key;
  }

  private long widened(long detour) {
    return detour + detour / 2 + meanMetric;
  }

  /** It never falls along a path that leads away from the root. */
  private long detour(Direction way, int root, int node, long metric) {
    return metric + way.sign * (fromSource[root] - fromSource[node]);
  }

  /** Overloaded nodes carry transit here, so that the triangle inequality holds on every edge. */
  private void measureSource() {
    if (measuredSource == source) {
      return;
    }
    Arrays.fill(fromSource, FAR);
    fromSource[source] = 0;
    queue.clear();
    queue.add(source, 0, 0);
    while (queue.size() > 0) {
      long distance = queue.topCost();
      int node = queue.poll();
      for (int at = out.starts[node];
          at < out.starts[node + 1] && distance == fromSource[node];
          at++) {
        if (distance + out.metrics[at] < fromSource[out.neighbours[at]]) {
          fromSource[out.neighbours[at]] = distance + out.metrics[at];
          queue.add(out.neighbours[at], distance + out.metrics[at], 0);
        }
      }
    }
    measuredSource = source;
  }

  /** Dijkstra's search, past a radius and a count of nodes, or until no unique node is left. */
  private Tree grow(Direction way, int root, long leastRadius, long maxDetour, int leastNodes) {
    checkpoint.run();
    queue.clear();
    reached.clear();
    queuedUnique = 0;
    hasSkipped = false;
    reach(root, 0, Network.ABSENT, true);
    int count = 0;
    long radius = 0;
    // A tie can come over an edge of metric 0, so the search ends only between two distances.
    while (queue.size() > 0
        && (queue.topCost() == radius
            || (queuedUnique > 0 && (queue.topCost() <= leastRadius || count < leastNodes)))) {
      radius = queue.topCost();
      int node = queue.poll();
      if (!isSettled[node]) {
        isSettled[node] = true;
        settled[count++] = node;
        queuedUnique -= unique[node] ? 1 : 0;
        if (node == root || !view.isOverloaded(node)) {
          relax(way, root, node, maxDetour);
        }
      }
    }
    radius = queuedUnique == 0 ? UNLIMITED : queue.topCost() - 1;
    return keep(way, root, toTree(way, count, radius, hasSkipped ? maxDetour : UNLIMITED));
  }

  private void relax(Direction way, int root, int node, long maxDetour) {
    for (int at = way.starts[node], end = way.starts[node + 1]; at < end; at++) {
      int next = way.neighbours[at];
      long distance = distances[node] + way.metrics[at];
      if (!reached.has(next)) {
        if (detour(way, root, next, distance) <= maxDetour) {
          reach(next, distance, way.edges[at], unique[node]);
        } else {
          hasSkipped |= unique[node];
        }
      } else if (distance <= distances[next] && (next != root || !view.isOverloaded(root))) {
        queuedUnique -= unique[next] && !isSettled[next] ? 1 : 0;
        unique[next] = false;
        if (distance < distances[next]) {
          reach(next, distance, way.edges[at], unique[node]);
        }
      }
    }
  }

  private void reach(int node, long distance, int edge, boolean isUnique) {
    reached.add(node);
    distances[node] = distance;
    treeEdges[node] = edge;
    unique[node] = isUnique;
    isSettled[node] = false;
    queuedUnique += isUnique ? 1 : 0;
    queue.add(node, distance, 0);
  }

  private Tree toTree(Direction way, int count, long radius, long detour) {
    int size = 0;
    for (int i = 1; i < count; i++) {
      int node = settled[i];
      int edge = treeEdges[node];
      unique[node] &= unique[way == out ? view.tail(edge) : view.head(edge)];
      if (unique[node]) {
        settled[size++] = edge;
      }
    }
    if (size < view.edges() / Integer.SIZE) {
      int[] sorted = Arrays.copyOf(settled, size);
      Arrays.sort(sorted);
      return new Tree(NO_BITS, sorted, source, radius, detour, count);
    }
    long[] bits = new long[view.edges() / Long.SIZE + 1];
    for (int i = 0; i < size; i++) {
      bits[settled[i] >> 6] |= 1L << settled[i];
    }
    return new Tree(bits, NO_EDGES, source, radius, detour, count);
  }

  private Tree keep(Direction way, int root, Tree tree) {
    Tree replaced = way.trees[root];
    bytes += tree.bytes() - (replaced == null ? 0 : replaced.bytes());
    if (bytes > MAX_BYTES) {
      Arrays.fill(out.trees, null);
      Arrays.fill(in.trees, null);
      bytes = tree.bytes();
    }
    way.trees[root] = tree;
    way.charges[root] = 0;
    return tree;
  }
}
