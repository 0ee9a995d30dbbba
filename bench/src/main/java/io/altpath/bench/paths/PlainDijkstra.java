package io.altpath.bench.paths;

import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.Weights;
import java.util.Arrays;

/** The yardstick: least delays from a source to all nodes, by a binary heap over flat arrays. */
final class PlainDijkstra {
  /** A heap entry is a delay above this many bits of node. */
  private static final int NODE_BITS = 20;

  private final Adjacency out;
  private final long[] delays;
  private final long[] heap;
  private int size;

  PlainDijkstra(Network network) {
    out = new SearchGraph(network, arc -> true, node -> true, Weights.of(Cost.DELAY, false)).out();
    delays = new long[network.nodes().size()];
    heap = new long[out.edges() + 2];
  }

  /** Returns each node's least delay, or {@code Long.MAX_VALUE}. The next call overwrites them. */
  long[] run(int source) {
    Arrays.fill(delays, Long.MAX_VALUE);
    reach(source, 0);
    while (size > 0) {
      long entry = poll();
      int node = (int) entry & ((1 << NODE_BITS) - 1);
      long delay = entry >>> NODE_BITS;
      if (delay == delays[node]) {
        for (int edge = out.start(node), end = out.end(node); edge < end; edge++) {
          if (delay + out.cost(edge) < delays[out.neighbour(edge)]) {
            reach(out.neighbour(edge), delay + out.cost(edge));
          }
        }
      }
    }
    return delays;
  }

  private void reach(int node, long delay) {
    delays[node] = delay;
    long entry = delay << NODE_BITS | node;
    int hole = ++size;
    while (hole > 1 && entry < heap[hole >> 1]) {
      heap[hole] = heap[hole >> 1];
      hole >>= 1;
    }
    heap[hole] = entry;
  }

  private long poll() {
    long top = heap[1];
    long last = heap[size--];
    int hole = 1;
    while (2 * hole <= size) {
      int child = 2 * hole + (2 * hole < size && heap[2 * hole + 1] < heap[2 * hole] ? 1 : 0);
      if (last <= heap[child]) {
        break;
      }
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return top;
  }
}
