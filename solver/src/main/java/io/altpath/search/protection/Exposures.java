package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.search.core.PathPool;
import io.altpath.search.core.Risks;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * For each target, the risks that all of its paths so far share. Each path that is added shortens
 * that list. A target waits in the queue of the least of those risks that is still open: not yet
 * known to be unavoidable.
 */
final class Exposures {
  /** The flag of a risk that is no longer open, which puts it after all that are. */
  private static final int CLOSED = 1 << 30;

  private final Risks numbering;
  private final PathPool pool;
  private final int[] starts;
  private final int[] ends;

  /** The lists, end to end. */
  private int[] risks = new int[64];

  private int size;
  private final BitSet awaited;
  private final int[] firstWaiting;
  private final int[] nextWaiting;

  private final StampedIntSet seen;

  /** For each risk, the mark of the last path that had it. */
  private int[] marks = {};

  private int mark;

  Exposures(int nodes, Risks numbering, PathPool pool) {
    this.numbering = numbering;
    this.pool = pool;
    int riskCount = numbering.count();
    seen = new StampedIntSet(riskCount);
    starts = new int[nodes];
    ends = new int[nodes];
    awaited = new BitSet(riskCount);
    firstWaiting = new int[riskCount];
    nextWaiting = new int[nodes];
  }

  void clear() {
    size = 0;
    awaited.clear();
  }

  int size() {
    return size;
  }

  /** Begins a target's list with the risks of a path of the pool, or empty for NONE. */
  void open(int target, int path) {
    starts[target] = size;
    if (path != NONE) {
      if (size + numbering.mostOfPath() > risks.length) {
        risks = Arrays.copyOf(risks, 2 * size + numbering.mostOfPath());
      }
      size += numbering.list(pool.arcs(), pool.start(path), pool.end(path), seen, risks, size);
    }
    ends[target] = size;
  }

  /** Drops from a target's list the risks that a path of the pool does not have. */
  void keepOnly(int target, int path) {
    if (marks.length == 0 || mark == Integer.MAX_VALUE) {
      marks = new int[numbering.count()];
      mark = 0;
    }
    int ofPath = ++mark;
    numbering.mark(pool.arcs(), pool.start(path), pool.end(path), marks, ofPath);
    int kept = starts[target];
    int end = ends[target];
    for (int at = kept; at < end; at++) {
      int entry = risks[at];
      risks[kept] = entry;
      // No branch, as it could not be foreseen. Earlier marks are less.
      kept += 1 + ((marks[entry & ~CLOSED] - ofPath) >> 31);
    }
    ends[target] = kept;
    size = size == end ? kept : size;
  }

  /** Takes note that no path to a target avoids a risk, if its list has that. */
  void close(int target, int risk) {
    for (int at = starts[target], end = ends[target]; at < end; at++) {
      if (risks[at] == risk) {
        risks[at] = risk | CLOSED;
      }
    }
  }

  /** Lets a target wait for its least open risk, if it has one. */
  void queue(int target) {
    int least = CLOSED;
    for (int at = starts[target], end = ends[target]; at < end; at++) {
      least = Math.min(least, risks[at]);
    }
    if (least < CLOSED) {
      nextWaiting[target] = awaited.get(least) ? firstWaiting[least] : NONE;
      firstWaiting[least] = target;
      awaited.set(least);
    }
  }

  /** Returns the least risk, from one on, that some target waits for, or NONE. */
  int nextAwaited(int from) {
    return awaited.nextSetBit(from);
  }

  /** Takes a target from a risk's queue, or returns NONE. */
  int poll(int risk) {
    int target = firstWaiting[risk];
    if (target != NONE) {
      firstWaiting[risk] = nextWaiting[target];
    }
    return target;
  }

  int start(int target) {
    return starts[target];
  }

  int end(int target) {
    return ends[target];
  }

  int risk(int at) {
    return risks[at] & ~CLOSED;
  }
}
