package io.altpath.daemon.analysis.load;

import io.altpath.route.Pair;
import io.altpath.route.Path;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongCounterMap;
import org.jspecify.annotations.Nullable;

/**
 * The bit/s on each arc of one network, or a change in them. It is sparse, since a failure changes
 * few arcs, and whole numbers keep the sums independent of their order. Not thread-safe.
 */
public final class LinkLoads {
  private final Long2LongCounterMap bpsByArc = new Long2LongCounterMap(0);
  private long unroutedBps;

  /**
   * Sends a rate along a path, or takes a negative one off it. Two paths share it in proportion to
   * their bottlenecks, and with no path it counts as unrouted.
   */
  public void add(@Nullable Path path, @Nullable Path second, long bps) {
    if (path == null) {
      unroutedBps += bps;
    } else if (second == null) {
      add(path, bps);
    } else {
      long firstBps = Long.signum(bps) * new Pair(path, second).firstShareBps(Math.abs(bps));
      add(path, firstBps);
      add(second, bps - firstBps);
    }
  }

  public void add(LinkLoads other) {
    other.bpsByArc.forEach(bpsByArc::addAndGet);
    unroutedBps += other.unroutedBps;
  }

  public long bps(int arc) {
    return bpsByArc.get(arc);
  }

  /** What has no path. */
  public long unroutedBps() {
    return unroutedBps;
  }

  /** Returns the arcs whose figure is not 0, in order. */
  public int[] arcs() {
    IntStream.Builder arcs = IntStream.builder();
    bpsByArc.forEach((arc, bps) -> arcs.add((int) arc));
    return arcs.build().sorted().toArray();
  }

  private void add(Path path, long bps) {
    for (int i = 0; i < path.hops(); i++) {
      bpsByArc.addAndGet(path.arc(i), bps);
    }
  }
}
