package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.NodeQueue;
import io.altpath.search.core.StampedIntSet;

/**
 * A frontier's labels by node, cheapest first and side by side. A node is sorted when first met.
 */
final class SortedLabels {
  private final Frontier frontier;
  private final NodeQueue sorter = new NodeQueue();
  private final StampedIntSet sorted;
  private final int[] starts;
  private final int[] ends;
  private int[] numbers = {};
  private long[] delays = {};
  private int count;

  SortedLabels(int nodes, Frontier frontier) {
    this.frontier = frontier;
    sorted = new StampedIntSet(nodes);
    starts = new int[nodes];
    ends = new int[nodes];
  }

  /** Starts again, after the frontier has been grown. */
  void clear() {
    sorted.clear();
    count = 0;
    int size = frontier.labels().size();
    if (numbers.length < size) {
      numbers = new int[size + size / 4];
      delays = new long[numbers.length];
    }
  }

  /** Returns a node's cheapest label within two bounds, or NONE. */
  int cheapest(int node, int maxHops, long maxDelayNs) {
    if (!sorted.has(node)) {
      sort(node);
    }
    for (int i = starts[node], end = ends[node]; i < end; i++) {
      if (delays[i] <= maxDelayNs && frontier.labels().hops(numbers[i]) <= maxHops) {
        return numbers[i];
      }
    }
    return NONE;
  }

  private void sort(int node) {
    Labels labels = frontier.labels();
    for (int label = frontier.first(node); label != NONE; label = frontier.next(label)) {
      sorter.add(label, labels.cost(label), labels.hops(label));
    }
    sorted.add(node);
    starts[node] = count;
    for (; sorter.size() > 0; count++) {
      numbers[count] = sorter.poll();
      delays[count] = labels.delay(numbers[count]);
    }
    ends[node] = count;
  }
}
