package io.altpath.search.core;

import java.util.Arrays;

/** A pool of partial paths. Each label is its parent's path and one more arc. */
public final class Labels {
  public static final int NONE = -1;

  // A label's fields lie side by side, since they are read together and at random.
  private static final int NODE_AND_HOPS = 0;
  private static final int PARENT_AND_ARC = 1;
  private static final int COST = 2;
  private static final int DELAY = 3;
  private static final int FIELDS = 4;

  private long[] fields = new long[64 * FIELDS];
  private int size;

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
    if (size * FIELDS == fields.length) {
      fields = Arrays.copyOf(fields, (size + size / 2) * FIELDS);
    }
    fields[size * FIELDS + NODE_AND_HOPS] = pack(node, parent == NONE ? 0 : hops(parent) + 1);
    reroute(size, parent, arc, cost, delay);
    return size++;
  }

  /** Gives a label another path of as many hops to its node. */
  void reroute(int label, int parent, int arc, long cost, long delay) {
    fields[label * FIELDS + PARENT_AND_ARC] = pack(parent, arc);
    fields[label * FIELDS + COST] = cost;
    fields[label * FIELDS + DELAY] = delay;
  }

  public int node(int label) {
    return (int) (fields[label * FIELDS + NODE_AND_HOPS] >> 32);
  }

  public int hops(int label) {
    return (int) fields[label * FIELDS + NODE_AND_HOPS];
  }

  public int parent(int label) {
    return (int) (fields[label * FIELDS + PARENT_AND_ARC] >> 32);
  }

  public int arc(int label) {
    return (int) fields[label * FIELDS + PARENT_AND_ARC];
  }

  public long cost(int label) {
    return fields[label * FIELDS + COST];
  }

  public long delay(int label) {
    return fields[label * FIELDS + DELAY];
  }

  /** Writes a label's arcs in order from its root, and returns how many there are. */
  public int trace(int label, int[] into) {
    int at = label;
    for (int i = hops(label) - 1; i >= 0; i--) {
      into[i] = arc(at);
      at = parent(at);
    }
    return hops(label);
  }

  private static long pack(int high, int low) {
    return (long) high << 32 | Integer.toUnsignedLong(low);
  }
}
