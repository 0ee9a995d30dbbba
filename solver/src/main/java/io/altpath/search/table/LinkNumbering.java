package io.altpath.search.table;

import io.altpath.graph.Network;
import java.util.BitSet;

/**
 * Numbers for a network's links that last from one repaired table to the next, while the network's
 * own indices shift with each link that is added or withdrawn. Link number {@code n} has the stable
 * arcs {@code 2n} and {@code 2n + 1}. Immutable.
 */
final class LinkNumbering {
  /** Each link's number is its index, as in a table that is computed whole. */
  static final LinkNumbering IDENTITY = new LinkNumbering(new int[0], new int[0]);

  private final int[] numbers;
  private final int[] indices;

  private LinkNumbering(int[] numbers, int[] indices) {
    this.numbers = numbers;
    this.indices = indices;
  }

  /** Returns a bound on the stable arcs of its network. */
  int stableArcs(Network network) {
    return 2 * Math.max(indices.length, network.links().size());
  }

  /** Returns the stable arc for an arc of the network. */
  int stable(int arc) {
    return numbers.length == 0 ? arc : 2 * numbers[Network.linkOf(arc)] + (arc & 1);
  }

  /** Returns the arc of the network for a stable arc. */
  int arc(int stable) {
    return numbers.length == 0 ? stable : 2 * indices[Network.linkOf(stable)] + (stable & 1);
  }

  /**
   * Numbers the links of a later network. New links take the least free numbers.
   *
   * @param earlier for each link, its index in this numbering's network, or {@link Network#ABSENT}
   */
  LinkNumbering followedBy(int[] earlier) {
    int[] later = new int[earlier.length];
    BitSet used = new BitSet();
    for (int link = 0; link < earlier.length; link++) {
      if (earlier[link] != Network.ABSENT) {
        later[link] = Network.linkOf(stable(2 * earlier[link]));
        used.set(later[link]);
      }
    }
    int[] laterIndices = new int[Math.max(used.length(), earlier.length)];
    int free = -1;
    for (int link = 0; link < earlier.length; link++) {
      if (earlier[link] == Network.ABSENT) {
        free = used.nextClearBit(free + 1);
        later[link] = free;
      }
      laterIndices[later[link]] = link;
    }
    return new LinkNumbering(later, laterIndices);
  }
}
