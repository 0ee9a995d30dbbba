package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * For each target, the risks that all of its paths so far share. Each path that is added shortens
 * that list. A target waits in the queue of the least of those risks that is still open: not yet
 * known to be unavoidable.
 */
final class Exposures {
  private final int[] starts;
  private final int[] ends;

  /** The lists, end to end. A risk that is no longer open is inverted. */
  private int[] risks = new int[64];

  private int size;
  private final BitSet awaited;
  private final int[] firstWaiting;
  private final int[] nextWaiting;

  Exposures(int nodes, int riskCount) {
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

  /** Begins a target's list with a copy of some risks. */
  void open(int target, int[] from, int count) {
    if (size + count > risks.length) {
      risks = Arrays.copyOf(risks, 2 * (size + count));
    }
    System.arraycopy(from, 0, risks, size, count);
    starts[target] = size;
    size += count;
    ends[target] = size;
  }

  /** Drops from a target's list the risks that a path does not have. */
  void keepOnly(int target, StampedIntSet risksOfPath) {
    int kept = starts[target];
    int end = ends[target];
    for (int at = kept; at < end; at++) {
      if (risksOfPath.has(risk(at))) {
        risks[kept++] = risks[at];
      }
    }
    ends[target] = kept;
    size = size == end ? kept : size;
  }

  /** Takes note that no path to a target avoids a risk, if its list has that. */
  void close(int target, int risk) {
    for (int at = starts[target], end = ends[target]; at < end; at++) {
      if (risks[at] == risk) {
        risks[at] = ~risk;
      }
    }
  }

  /** Lets a target wait for its least open risk, if it has one. */
  void queue(int target) {
    int least = Integer.MAX_VALUE;
    for (int at = starts[target], end = ends[target]; at < end; at++) {
      least = Math.min(least, risks[at] < 0 ? Integer.MAX_VALUE : risks[at]);
    }
    if (least != Integer.MAX_VALUE) {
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
    return risks[at] < 0 ? ~risks[at] : risks[at];
  }
}
