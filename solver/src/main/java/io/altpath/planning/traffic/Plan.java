package io.altpath.planning.traffic;

import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import java.util.Arrays;

/**
 * A first and perhaps a second path for each demand, by its index. A path is an array of arcs that
 * nobody changes, so copies of a plan share them. Not for concurrent change.
 */
public final class Plan {
  /** Stands for a path that is not there. */
  @SuppressWarnings("MutablePublicArray") // It is empty.
  public static final int[] NO_PATH = {};

  private final int[][] firsts;
  private final int[][] seconds;

  /** Makes a plan in which no demand has a path yet. */
  public Plan(int demands) {
    firsts = new int[demands][];
    Arrays.fill(firsts, NO_PATH);
    seconds = firsts.clone();
  }

  private Plan(Plan other) {
    firsts = other.firsts.clone();
    seconds = other.seconds.clone();
  }

  public Plan copy() {
    return new Plan(this);
  }

  public int[] first(int demand) {
    return firsts[demand];
  }

  /** Returns the path for calls that find no room on the first, or an empty one. */
  public int[] second(int demand) {
    return seconds[demand];
  }

  public void set(int demand, int[] first, int[] second) {
    firsts[demand] = first;
    seconds[demand] = second;
  }

  /** Returns the hops of all first and second paths together. */
  public long hops() {
    long total = 0;
    for (int d = 0; d < firsts.length; d++) {
      total += firsts[d].length + seconds[d].length;
    }
    return total;
  }

  public boolean hasSamePaths(Plan other) {
    return Arrays.deepEquals(firsts, other.firsts) && Arrays.deepEquals(seconds, other.seconds);
  }

  /** Whether a plan may use an arc: it and its two ends are up, and it has some capacity. */
  public static boolean isUsable(Network network, int arc) {
    ArcState state = network.state(arc);
    return state != null
        && !state.down()
        && state.capacityBps() > 0
        && !network.node(network.tail(arc)).down()
        && !network.node(network.head(arc)).down();
  }

  /** Whether a path is there, has only usable arcs and passes through no overloaded node. */
  public static boolean isUsable(Network network, int[] path) {
    for (int i = 0; i < path.length; i++) {
      if (!isUsable(network, path[i])
          || (i > 0 && network.node(network.tail(path[i])).overloaded())) {
        return false;
      }
    }
    return path.length > 0;
  }

  public static boolean hasArc(int[] path, int arc) {
    for (int own : path) {
      if (own == arc) {
        return true;
      }
    }
    return false;
  }

  /** Whether two paths have a link in common, in either direction. */
  public static boolean shareLink(int[] one, int[] other) {
    for (int a : one) {
      for (int b : other) {
        if (a == b || a == (b ^ 1)) {
          return true;
        }
      }
    }
    return false;
  }
}
