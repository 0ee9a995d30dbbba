package io.altpath.search.core;

import java.util.Arrays;

/**
 * Dijkstra's queue: nodes by cost, then hops. A node that gets cheaper is added again, and the
 * caller skips its stale entries.
 */
public final class NodeQueue {
  private static final int ARITY = 4;

  private long[] costs = new long[64];
  private long[] hopsAndNodes = new long[64];
  private int size;

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  public long topCost() {
    return costs[0];
  }

  public int topHops() {
    return (int) (hopsAndNodes[0] >> 32);
  }

  public void add(int node, long cost, int hops) {
    if (size == costs.length) {
      costs = Arrays.copyOf(costs, 2 * size);
      hopsAndNodes = Arrays.copyOf(hopsAndNodes, 2 * size);
    }
    long rest = (long) hops << 32 | node;
    int hole = size++;
    while (hole > 0 && !precedes((hole - 1) / ARITY, cost, rest)) {
      int parent = (hole - 1) / ARITY;
      put(hole, costs[parent], hopsAndNodes[parent]);
      hole = parent;
    }
    put(hole, cost, rest);
  }

  /** Removes the first node and returns it. */
  public int poll() {
    int top = (int) hopsAndNodes[0];
    size--;
    long cost = costs[size];
    long rest = hopsAndNodes[size];
    int hole = 0;
    while (hole * ARITY + 1 < size) {
      int child = firstChild(hole);
      if (!precedes(child, cost, rest)) {
        break;
      }
      put(hole, costs[child], hopsAndNodes[child]);
      hole = child;
    }
    put(hole, cost, rest);
    return top;
  }

  private int firstChild(int parent) {
    int best = parent * ARITY + 1;
    int end = Math.min(best + ARITY, size);
    for (int child = best + 1; child < end; child++) {
      long gap = costs[child] - costs[best];
      gap = gap == 0 ? hopsAndNodes[child] - hopsAndNodes[best] : gap;
      // Which child is first is a toss-up, so it is chosen by a mask rather than a branch.
      best += (child - best) & (int) (gap >> 63);
    }
    return best;
  }

  private boolean precedes(int slot, long cost, long rest) {
    return costs[slot] < cost || (costs[slot] == cost && hopsAndNodes[slot] < rest);
  }

  private void put(int slot, long cost, long rest) {
    costs[slot] = cost;
    hopsAndNodes[slot] = rest;
  }
}
