package io.altpath.search.nopath;

import io.altpath.graph.Network;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Finds what a source reaches over some arcs, in any network that has the indices of one. */
final class ReachSearch {
  private final int[] starts;
  private final int[] arcs;
  private final int[] queue;

  ReachSearch(Network network) {
    starts = new int[network.nodes().size() + 1];
    arcs = new int[2 * network.links().size()];
    queue = new int[network.nodes().size()];
    for (int arc = 0; arc < arcs.length; arc++) {
      starts[network.tail(arc)]++;
    }
    for (int node = 1; node < starts.length; node++) {
      starts[node] += starts[node - 1];
    }
    for (int arc = 0; arc < arcs.length; arc++) {
      arcs[--starts[network.tail(arc)]] = arc;
    }
  }

  /**
   * Returns the nodes that are reached, over admitted arcs and through nodes of transit.
   *
   * @param known some of them, among which it then looks at no arc
   */
  BitSet from(
      int source,
      IntPredicate known,
      Network network,
      IntPredicate admits,
      IntPredicate carriesTransit) {
    BitSet reached = new BitSet(queue.length);
    reached.set(0, queue.length);
    BitSet bordering = new BitSet(queue.length);
    for (int node = 0; node < queue.length; node++) {
      if (node != source && !known.test(node)) {
        reached.clear(node);
        for (int edge = starts[node]; edge < starts[node + 1]; edge++) {
          bordering.set(network.head(arcs[edge]));
        }
      }
    }
    bordering.and(reached);
    int count = 0;
    for (int node = bordering.nextSetBit(0); node >= 0; node = bordering.nextSetBit(node + 1)) {
      queue[count++] = node;
    }
    for (int next = 0; next < count; next++) {
      int node = queue[next];
      int end = node == source || carriesTransit.test(node) ? starts[node + 1] : 0;
      for (int edge = starts[node]; edge < end; edge++) {
        int head = network.head(arcs[edge]);
        if (!reached.get(head) && admits.test(arcs[edge])) {
          reached.set(head);
          queue[count++] = head;
        }
      }
    }
    return reached;
  }
}
