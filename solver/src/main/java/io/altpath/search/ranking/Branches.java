package io.altpath.search.ranking;

import java.util.Arrays;

/**
 * A queue of branches, best first. A branch stands for all the paths that end in one suffix, and
 * ranks as its <i>best prefix</i> would: the best way from the source to that suffix.
 */
final class Branches {
  private final PathOrder pathOrder;
  private int size;
  private int[] heap = new int[64];

  // Indexed by the suffix's label.
  private long[] scores = new long[64];
  private long[] costs = new long[64];
  private int[] hops = new int[64];
  private long[] delays = new long[64];
  private int[] prefixes = new int[64];

  Branches(PathOrder pathOrder) {
    this.pathOrder = pathOrder;
  }

  void clear() {
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Queues a suffix under the figures of its whole path. */
  void add(int suffix, int prefixLabel, BestPrefix prefix) {
    if (suffix >= heap.length) {
      grow(suffix + suffix / 2);
    }
    scores[suffix] = prefix.score;
    costs[suffix] = prefix.cost;
    hops[suffix] = prefix.hops;
    delays[suffix] = prefix.delay;
    prefixes[suffix] = prefixLabel;
    int hole = size++;
    while (hole > 0 && precedes(suffix, heap[(hole - 1) / 2])) {
      heap[hole] = heap[(hole - 1) / 2];
      hole = (hole - 1) / 2;
    }
    heap[hole] = suffix;
  }

  /** Removes the best branch and returns its suffix. */
  int poll() {
    int top = heap[0];
    int last = heap[--size];
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      child += child + 1 < size && precedes(heap[child + 1], heap[child]) ? 1 : 0;
      if (!precedes(heap[child], last)) {
        break;
      }
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return top;
  }

  int prefix(int suffix) {
    return prefixes[suffix];
  }

  long score(int suffix) {
    return scores[suffix];
  }

  private boolean precedes(int a, int b) {
    if (scores[a] != scores[b]) {
      return scores[a] < scores[b];
    }
    long gap = pathOrder.tieBreak(costs[a] - costs[b], hops[a] - hops[b], delays[a] - delays[b]);
    // The newer branch of two equals is the deeper, and so the nearer to a whole path.
    return gap != 0 ? gap < 0 : a > b;
  }

  private void grow(int capacity) {
    heap = Arrays.copyOf(heap, capacity);
    scores = Arrays.copyOf(scores, capacity);
    costs = Arrays.copyOf(costs, capacity);
    hops = Arrays.copyOf(hops, capacity);
    delays = Arrays.copyOf(delays, capacity);
    prefixes = Arrays.copyOf(prefixes, capacity);
  }
}
