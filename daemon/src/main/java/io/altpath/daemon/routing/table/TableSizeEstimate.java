package io.altpath.daemon.routing.table;

import com.google.common.collect.Iterables;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.route.Route;
import java.util.List;

/** Estimates the heap that one source's routes take, before they are computed. */
public final class TableSizeEstimate {
  private static final int BYTES_PER_ROUTE = 140;
  private static final int BYTES_PER_RISK = 28;
  private static final int BYTES_PER_PATH = 60;

  /** An arc takes four, and paths are somewhat longer than the fewest hops. */
  private static final int BYTES_PER_HOP = 5;

  private static final int PATHS_BESIDE_THE_RANKED = 4;

  private final long bytesARank;

  /** Takes one breadth-first search over all links, whatever their state. */
  public TableSizeEstimate(Network network, int source) {
    int nodes = network.nodes().size();
    LeavingArcs leavingArcs = LeavingArcs.in(network);
    int[] hops = new int[nodes];
    int[] queue = new int[nodes];
    queue[0] = source;
    long allHops = 0;
    int reached = 1;
    for (int next = 0; next < reached; next++) {
      int node = queue[next];
      for (int arc : leavingArcs.of(node)) {
        int head = network.head(arc);
        if (head != source && hops[head] == 0) {
          hops[head] = hops[node] + 1;
          allHops += hops[head];
          queue[reached++] = head;
        }
      }
    }
    bytesARank = BYTES_PER_PATH * (nodes - 1L) + BYTES_PER_HOP * allHops;
  }

  /** Returns the bytes of routes that have been computed, with their backups and risks. */
  public static long measure(List<Route> routes) {
    long bytes = 0;
    for (Route route : routes) {
      bytes += BYTES_PER_ROUTE + (long) BYTES_PER_RISK * route.unprotected().size();
      for (Path path : Iterables.concat(route.paths(), route.backups())) {
        bytes += BYTES_PER_PATH + (long) Integer.BYTES * path.hops();
      }
    }
    return bytes;
  }

  /** Returns the bytes for this many ranked paths to each node, with their backups. */
  public long bytes(int rankedPaths) {
    return bytesARank * (rankedPaths + (long) PATHS_BESIDE_THE_RANKED);
  }
}
