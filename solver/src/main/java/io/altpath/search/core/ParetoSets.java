package io.altpath.search.core;

import java.util.Arrays;

/** For each node, the non-dominated (cost, delay) points seen so far, from fastest to cheapest. */
public final class ParetoSets {
  private static final long[] EMPTY = {};

  /** Each step is a delay and then a cost. */
  private final long[][] steps;

  private final int[] sizes;

  public ParetoSets(int nodes) {
    steps = new long[nodes][];
    sizes = new int[nodes];
    Arrays.fill(steps, EMPTY);
  }

  public void clear() {
    Arrays.fill(sizes, 0);
  }

  int size(int node) {
    return sizes[node];
  }

  /** Adds a point unless one is as cheap and as fast, and says whether it did. */
  public boolean add(int node, long cost, long delay) {
    long[] stairs = steps[node];
    int size = sizes[node];
    int end = countAsFast(stairs, size, delay);
    if (end > 0 && stairs[2 * end - 1] <= cost) {
      return false;
    }
    int place = end > 0 && stairs[2 * end - 2] == delay ? end - 1 : end;
    while (end < size && stairs[2 * end + 1] >= cost) {
      end++;
    }
    if (2 * size == stairs.length) {
      stairs = Arrays.copyOf(stairs, 2 * (size + size / 2 + 2));
      steps[node] = stairs;
    }
    System.arraycopy(stairs, 2 * end, stairs, 2 * place + 2, 2 * (size - end));
    stairs[2 * place] = delay;
    stairs[2 * place + 1] = cost;
    sizes[node] = place + 1 + size - end;
    return true;
  }

  private static int countAsFast(long[] stairs, int size, long delay) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (stairs[2 * middle] <= delay) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
