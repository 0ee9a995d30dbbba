package io.altpath.daemon.analysis.audit;

import io.altpath.graph.Network;
import io.altpath.v1.Audit.Ends;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A count of routes, and the first few of them. */
final class RouteCount {
  private final int maxExamples;
  private final List<Ends> examples = new ArrayList<>();
  private long count;

  RouteCount(int maxExamples) {
    this.maxExamples = maxExamples;
  }

  void add(Network network, int source, BitSet destinations) {
    count += destinations.cardinality();
    for (int node = destinations.nextSetBit(0);
        node >= 0 && examples.size() < maxExamples;
        node = destinations.nextSetBit(node + 1)) {
      examples.add(
          Ends.newBuilder()
              .setFrom(network.node(source).id())
              .setTo(network.node(node).id())
              .build());
    }
  }

  void add(RouteCount other) {
    count += other.count;
    other.examples.stream().limit(maxExamples - examples.size()).forEach(examples::add);
  }

  long count() {
    return count;
  }

  List<Ends> examples() {
    return examples;
  }
}
