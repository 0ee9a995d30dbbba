package io.altpath.daemon.model.graph;

import com.google.common.math.LongMath;
import io.altpath.daemon.model.graph.Distances.Reached;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A lower bound on the cost of any path through one of some edges: the least cost from its source
 * up to and over one of them, and from one of them on to its destination. It takes two runs of
 * Dijkstra's algorithm, however many edges there are.
 */
public final class WaysThrough {
  /** Numbered edges. One that no path takes has a negative weight. */
  public record Edges(
      int nodes,
      int count,
      IntUnaryOperator tail,
      IntUnaryOperator head,
      IntToLongFunction weight) {}

  private final long[] toEdges;
  private final long[] fromEdges;

  public WaysThrough(Edges all, IntStream some) {
    long[] weights =
        IntStream.range(0, all.count)
            .mapToLong(all.weight)
            .map(each -> each < 0 ? Distances.NONE : each)
            .toArray();
    List<Reached> tails = new ArrayList<>();
    List<Reached> heads = new ArrayList<>();
    some.filter(edge -> weights[edge] != Distances.NONE)
        .forEach(
            edge -> {
              tails.add(new Reached(all.tail.applyAsInt(edge), weights[edge]));
              heads.add(new Reached(all.head.applyAsInt(edge), 0));
            });
    toEdges =
        new Distances(all.nodes, all.count, all.head, all.tail)
            .from(tails, edge -> weights[edge], Network.ABSENT);
    fromEdges =
        new Distances(all.nodes, all.count, all.tail, all.head)
            .from(heads, edge -> weights[edge], Network.ABSENT);
  }

  public long leastCost(int source, int destination) {
    return LongMath.saturatedAdd(toEdges[source], fromEdges[destination]);
  }
}
