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
  private final long[] revisions = new long[CAPACITY];
  private final boolean[] isListed;
  private long revision;
  private long knownSince;

  ArcLosses(int arcCount) {
    isListed = new boolean[arcCount];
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
    return isListed[arc] && lastLossOf(arc) > earlier;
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
      revisions[arcs.size()] = revision;
      arcs.addInt(arc);
      isListed[arc] = true;
    }
  }

  /** Takes note of a change that outdates everything computed before it. */
  void forget() {
    for (int i = 0; i < arcs.size(); i++) {
      isListed[arcs.getInt(i)] = false;
    }
    arcs.clear();
    knownSince = revision;
  }

  private long lastLossOf(int arc) {
    int index = arcs.size() - 1;
    while (arcs.getInt(index) != arc) {
      index--;
    }
    return revisions[index];
  }
}
