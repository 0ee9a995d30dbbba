package io.altpath.search.core;

import static io.altpath.search.core.Labels.NONE;

import java.util.Arrays;

/**
 * The state of Dijkstra's search by cost and then hops. Its users differ in which arcs they follow,
 * so they drive the loop: {@link #offer} a way to a node, {@link #settle} the next one.
 */
public final class Dijkstra {
  private final NodeQueue queue = new NodeQueue();
  private final long[] costs;
  private final int[] hops;
  private final int[] arcs;
  private final int[] reached;
  private int reachedCount;

  public Dijkstra(int nodes) {
    costs = new long[nodes];
    hops = new int[nodes];
    arcs = new int[nodes];
    reached = new int[nodes];
    Arrays.fill(costs, Long.MAX_VALUE);
  }

  public void clear() {
    while (reachedCount > 0) {
      costs[reached[--reachedCount]] = Long.MAX_VALUE;
    }
    queue.clear();
  }

  /** Begins a search at one node. */
  public void start(int node) {
    clear();
    offer(node, NONE, 0, 0);
  }

  /** Takes a way to a node over an arc, if it is the best so far, and says whether it was. */
  public boolean offer(int node, int arc, long cost, int hopCount) {
    long known = costs[node];
    if (cost > known || (cost == known && hopCount >= hops[node])) {
      return false;
    }
    set(node, arc, cost, hopCount);
    queue.add(node, cost, hopCount);
    return true;
  }

  /** Takes a way to a node that is known to be the best. The node is not queued. */
  public void set(int node, int arc, long cost, int hopCount) {
    if (costs[node] == Long.MAX_VALUE) {
      reached[reachedCount++] = node;
    }
    costs[node] = cost;
    hops[node] = hopCount;
    arcs[node] = arc;
  }

  /** Returns the next node whose best way is final, or {@link Labels#NONE}. */
  public int settle() {
    while (queue.size() > 0) {
      long cost = queue.topCost();
      int hopCount = queue.topHops();
      int node = queue.poll();
      if (cost == costs[node] && hopCount == hops[node]) {
        return node;
      }
    }
    return NONE;
  }

  public NodeQueue queue() {
    return queue;
  }

  public boolean reaches(int node) {
    return costs[node] != Long.MAX_VALUE;
  }

  /** Returns the cost of the best way so far, or {@code Long.MAX_VALUE}. */
  public long cost(int node) {
    return costs[node];
  }

  public int hops(int node) {
    return hops[node];
  }

  /** Returns the last arc of the best way so far. */
  public int arc(int node) {
    return arcs[node];
  }
}
