package io.altpath.search.core;

import java.util.Arrays;

/** For each node, the non-dominated (cost, delay) points seen so far, from fastest to cheapest. */
public final class ParetoSets {
  private static final long[] EMPTY = {};

  /** Each point is a delay and then a cost. */
  private final long[][] pointsOfNode;

  private final int[] sizes;

  public ParetoSets(int nodes) {
    pointsOfNode = new long[nodes][];
    sizes = new int[nodes];
    Arrays.fill(pointsOfNode, EMPTY);
  }

  public void clear() {
    Arrays.fill(sizes, 0);
  }

  void clear(int node) {
    sizes[node] = 0;
  }

  int size(int node) {
    return sizes[node];
  }

  /** Adds a point unless one is as cheap and as fast, and says whether it did. */
  public boolean add(int node, long cost, long delay) {
    long[] points = pointsOfNode[node];
    int size = sizes[node];
    int end = countAsFast(points, size, delay);
    if (end > 0 && points[2 * end - 1] <= cost) {
      return false;
    }
    int place = end > 0 && points[2 * end - 2] == delay ? end - 1 : end;
    while (end < size && points[2 * end + 1] >= cost) {
      end++;
    }
    if (2 * size == points.length) {
      points = Arrays.copyOf(points, 2 * (size + size / 2 + 2));
      pointsOfNode[node] = points;
    }
    System.arraycopy(points, 2 * end, points, 2 * place + 2, 2 * (size - end));
    points[2 * place] = delay;
    points[2 * place + 1] = cost;
    sizes[node] = place + 1 + size - end;
    return true;
  }

  private static int countAsFast(long[] points, int size, long delay) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (points[2 * middle] <= delay) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
