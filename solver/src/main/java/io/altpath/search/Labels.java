package io.altpath.search;

import java.util.Arrays;

/** A pool of partial paths. Each label is its parent's path and one more arc. */
public final class Labels {
  public static final int NONE = -1;

  private int size;
  private int[] nodes = new int[64];
  private int[] parents = new int[64];
  private int[] arcs = new int[64];
  private int[] hops = new int[64];
  private long[] costs = new long[64];
  private long[] delays = new long[64];

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  /** Adds the empty path at a node. */
  public int addRoot(int node) {
    return add(NONE, NONE, node, 0, 0);
  }

  /** Adds a label with its path's total cost and delay. */
  public int add(int parent, int arc, int node, long cost, long delay) {
    if (size == nodes.length) {
      grow();
    }
    nodes[size] = node;
    hops[size] = parent == NONE ? 0 : hops[parent] + 1;
    reroute(size, parent, arc, cost, delay);
    return size++;
  }

  /** Gives a label another path of as many hops to its node. */
  void reroute(int label, int parent, int arc, long cost, long delay) {
    parents[label] = parent;
    arcs[label] = arc;
    costs[label] = cost;
    delays[label] = delay;
  }

  /** Copies a label of another pool, with its ancestors. */
  public int addCopy(Labels other, int label) {
    int root = size;
    int length = other.hops[label];
    while (root + length >= nodes.length) {
      grow();
    }
    for (int from = label; from != NONE; from = other.parents[from]) {
      int to = root + other.hops[from];
      nodes[to] = other.nodes[from];
      hops[to] = other.hops[from];
      reroute(
          to, to == root ? NONE : to - 1, other.arcs[from], other.costs[from], other.delays[from]);
    }
    size += length + 1;
    return size - 1;
  }

  public int node(int label) {
    return nodes[label];
  }

  public int parent(int label) {
    return parents[label];
  }

  public int arc(int label) {
    return arcs[label];
  }

  public int hops(int label) {
    return hops[label];
  }

  public long cost(int label) {
    return costs[label];
  }

  public long delay(int label) {
    return delays[label];
  }

  /** Writes a label's arcs in order from its root, and returns how many there are. */
  public int trace(int label, int[] into) {
    int at = label;
    for (int i = hops[label] - 1; i >= 0; i--) {
      into[i] = arcs[at];
      at = parents[at];
    }
    return hops[label];
  }

  /** Whether a label's path, short of its last node, touches something banned. */
  public boolean crosses(int label, Bans bans) {
    for (int at = label; parents[at] != NONE; at = parents[at]) {
      if (bans.forbids(arcs[at], nodes[parents[at]])) {
        return true;
      }
    }
    return false;
  }

  private void grow() {
    int capacity = nodes.length + nodes.length / 2;
    nodes = Arrays.copyOf(nodes, capacity);
    parents = Arrays.copyOf(parents, capacity);
    arcs = Arrays.copyOf(arcs, capacity);
    hops = Arrays.copyOf(hops, capacity);
    costs = Arrays.copyOf(costs, capacity);
    delays = Arrays.copyOf(delays, capacity);
  }
}
