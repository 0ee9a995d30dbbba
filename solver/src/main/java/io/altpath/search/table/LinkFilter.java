package io.altpath.search.table;

import io.altpath.graph.Network;

/**
 * A Bloom filter of a route's links, at the start of its array. It grows with the route, and a
 * link's three bits lie in one int, so a look takes one read.
 */
final class LinkFilter {
  /** Paths share most of their links, so this is about a dozen bits for each. */
  private static final int ARCS_PER_INT = 8;

  private static final int MIN_INTS = 2;
  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  private LinkFilter() {}

  /** Returns the ints that it takes for paths of so many arcs in all. */
  static int lengthFor(int arcs) {
    return MIN_INTS + arcs / ARCS_PER_INT;
  }

  /** Adds the link of a stable arc. */
  static void add(int[] filter, int length, int stableArc) {
    long hash = hash(stableArc);
    filter[slot(hash, length)] |= bits(hash);
  }

  /** Returns 0 if the link of a stable arc was never added, and else 1, without a branch. */
  static int mayHave(int[] filter, int length, int stableArc) {
    long hash = hash(stableArc);
    int missing = bits(hash) & ~filter[slot(hash, length)];
    return ~(missing | -missing) >>> 31;
  }

  private static long hash(int stableArc) {
    return (Network.linkOf(stableArc) + 1) * GOLDEN_RATIO;
  }

  private static int slot(long hash, int length) {
    return (int) (((hash >>> Integer.SIZE) * length) >>> Integer.SIZE);
  }

  private static int bits(long hash) {
    int low = (int) hash;
    return 1 << (low >>> 27) | 1 << (low >>> 22) | 1 << (low >>> 17);
  }
}
