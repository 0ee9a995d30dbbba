package io.altpath.search.core;

import org.agrona.collections.IntArrayList;

/**
 * The arcs that a graph's last few updates removed, or made costlier or slower. As long as nothing
 * else has happened, what was computed on an earlier revision is still a lower bound, and is exact
 * wherever it keeps off those arcs.
 */
public final class ArcLosses {
  /** The revision of what has not been computed, or not to the end. */
  public static final long NEVER = -1;

  private static final int CAPACITY = 16;

  private final IntArrayList arcs = new IntArrayList();
  private final long[] lostAt;
  private long revision;
  private long knownSince;

  ArcLosses(int arcCount) {
    lostAt = new long[arcCount];
  }

  /** How many updates the graph has had. */
  public long revision() {
    return revision;
  }

  /** Whether every change since a revision is among these losses. */
  public boolean areAllSince(long earlier) {
    return earlier >= knownSince;
  }

  public boolean isLostSince(int arc, long earlier) {
    return lostAt[arc] > earlier;
  }

  public int count() {
    return arcs.size();
  }

  public int arc(int index) {
    return arcs.getInt(index);
  }

  void nextRevision() {
    revision++;
  }

  void add(int arc) {
    if (arcs.size() == CAPACITY) {
      forget();
    } else {
      arcs.addInt(arc);
      lostAt[arc] = revision;
    }
  }

  /** Takes note of a change that outdates everything computed before it. */
  void forget() {
    arcs.clear();
    knownSince = revision;
  }
}
