package io.altpath.search.core;

import io.altpath.route.Region;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Whole paths laid end to end in one reusable array, so that making one allocates nothing. */
public final class PathPool {
  private int[] arcs = new int[256];
  private int[] starts = new int[65];
  private long[] costs = new long[64];
  private @Nullable Region[] regions = new Region[64];
  private int size;

  public void clear() {
    size = 0;
  }

  /** How many paths there are, which is the number of the next. */
  public int size() {
    return size;
  }

  /** Drops the paths from a number on. */
  public void truncate(int newSize) {
    size = newSize;
  }

  public void setRegion(int path, Region region) {
    regions[path] = region;
  }

  /** Adds a copy of one of its paths. */
  public void addAgain(int path) {
    add(arcs, start(path), hops(path), costs[path], regions[path]);
  }

  /** Adds one of its paths with one more arc, and returns its number. */
  public int addExtended(int path, int arc, long cost, Region region) {
    reserve(hops(path) + 1);
    int added = add(arcs, start(path), hops(path), cost, region);
    arcs[starts[size]++] = arc;
    return added;
  }

  /** Makes room for more arcs. */
  public void reserve(int more) {
    int end = starts[size] + more;
    if (end > arcs.length) {
      arcs = Arrays.copyOf(arcs, end + end / 2);
    }
  }

  /** Adds the path that is a range of an array, and returns its number. */
  public int add(int[] from, int start, int hops, long cost, @Nullable Region region) {
    reserve(hops);
    if (size == costs.length) {
      starts = Arrays.copyOf(starts, size + size / 2 + 1);
      costs = Arrays.copyOf(costs, size + size / 2);
      regions = Arrays.copyOf(regions, size + size / 2);
    }
    System.arraycopy(from, start, arcs, starts[size], hops);
    costs[size] = cost;
    regions[size] = region;
    starts[size + 1] = starts[size] + hops;
    return size++;
  }

  /** The arcs of all paths, until the next is added. */
  public int[] arcs() {
    return arcs;
  }

  /** How many arcs all the paths have. */
  public int arcCount() {
    return starts[size];
  }

  /** Returns where in {@link #arcs} a path begins. */
  public int start(int path) {
    return starts[path];
  }

  public int end(int path) {
    return starts[path + 1];
  }

  public int hops(int path) {
    return end(path) - start(path);
  }

  public long cost(int path) {
    return costs[path];
  }

  public @Nullable Region region(int path) {
    return regions[path];
  }

  /** Whether a path has just the first arcs of an array. */
  public boolean hasArcs(int path, int[] other, int hops) {
    return Arrays.equals(arcs, start(path), end(path), other, 0, hops);
  }
}
