package io.altpath.daemon.model.igp.view;

import java.util.Arrays;

/** Union-find over the numbers from 0, with path halving. */
final class DisjointSets {
  private final int[] parents;

  DisjointSets(int size) {
    parents = new int[size];
    Arrays.setAll(parents, i -> i);
  }

  void join(int one, int other) {
    parents[find(one)] = find(other);
  }

  /** Returns the member that stands for a member's set. */
  int find(int member) {
    int at = member;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
