package io.altpath.search.ranking;

import java.util.Arrays;

/** Small sets of non-dominated (cost, hops, delay) points, end to end. Only the last can grow. */
final class BoundSets {
  /** A set with more points is not worth keeping. */
  static final int MAX_POINTS = 16;

  private static final int COST = 0;
  private static final int HOPS = 1;
  private static final int DELAY = 2;
  private static final int FIELDS = 3;

  private long[] points = new long[16 * FIELDS];
  private int start;
  private int end;

  void clear() {
    end = 0;
  }

  /** Begins a set, and returns the number of its first point. */
  int open() {
    start = end;
    return start;
  }

  /** Returns the number past the last set's last point. */
  int end() {
    return end;
  }

  boolean isTooLarge() {
    return end - start > MAX_POINTS;
  }

  /** Drops the last set. */
  void discard() {
    end = start;
  }

  /** Whether a point of the last set is at most these figures. */
  boolean covers(long cost, int hops, long delay) {
    for (int point = start; point < end; point++) {
      if (cost(point) <= cost && hops(point) <= hops && delay(point) <= delay) {
        return true;
      }
    }
    return false;
  }

  void add(long cost, int hops, long delay) {
    if (covers(cost, hops, delay)) {
      return;
    }
    for (int point = end - 1; point >= start; point--) {
      if (cost(point) >= cost && hops(point) >= hops && delay(point) >= delay) {
        end--;
        put(point, cost(end), hops(end), delay(end));
      }
    }
    if (end * FIELDS == points.length) {
      points = Arrays.copyOf(points, 2 * points.length);
    }
    put(end++, cost, hops, delay);
  }

  long cost(int point) {
    return points[point * FIELDS + COST];
  }

  int hops(int point) {
    return (int) points[point * FIELDS + HOPS];
  }

  long delay(int point) {
    return points[point * FIELDS + DELAY];
  }

  private void put(int point, long cost, int hops, long delay) {
    points[point * FIELDS + COST] = cost;
    points[point * FIELDS + HOPS] = hops;
    points[point * FIELDS + DELAY] = delay;
  }
}
