package io.altpath.daemon.model.graph;

import com.google.common.math.LongMath;
import io.altpath.graph.Network;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/** Dijkstra's algorithm on any numbered edges, from several nodes at once. */
public final class Distances {
  /** The weight of an edge that no path takes, and the distance where no path leads. */
  public static final long NONE = Long.MAX_VALUE;

  /** A node, and the cost at which it is reached. */
  public record Reached(int node, long cost) {}

  private final int nodes;
  private final LeavingArcs leaving;
  private final IntUnaryOperator head;

  /** To search backwards, give the heads for the tails. */
  public Distances(int nodes, int edges, IntUnaryOperator tail, IntUnaryOperator head) {
    this.nodes = nodes;
    this.leaving = new LeavingArcs(nodes, edges, tail);
    this.head = head;
  }

  public int[] edgesFrom(int node) {
    return leaving.of(node);
  }

  /**
   * Returns the distance to each node.
   *
   * @param target unless {@link Network#ABSENT}, only the nodes that are no further are exact
   */
  public long[] from(List<Reached> starts, IntToLongFunction weight, int target) {
    long[] costs = new long[nodes];
    Arrays.fill(costs, NONE);
    PriorityQueue<Reached> queue = new PriorityQueue<>((a, b) -> Long.compare(a.cost, b.cost));
    for (Reached start : starts) {
      costs[start.node] = Math.min(costs[start.node], start.cost);
      queue.add(start);
    }
    for (Reached at = queue.poll(); at != null; at = queue.poll()) {
      if (target != Network.ABSENT && at.cost > costs[target]) {
        break;
      } else if (at.cost > costs[at.node]) {
        continue;
      }
      for (int edge : leaving.of(at.node)) {
        int next = head.applyAsInt(edge);
        long cost = LongMath.saturatedAdd(at.cost, weight.applyAsLong(edge));
        if (cost < costs[next]) {
          costs[next] = cost;
          queue.add(new Reached(next, cost));
        }
      }
    }
    return costs;
  }
}
