package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;

/**
 * The (target, risk) pairs for which no ranked path survives. Those of a target are consecutive,
 * and those of a risk are linked, so that they can be read either way.
 */
final class Exposures {
  private final int[] starts;
  private final int[] ends;
  private final int[] firstOfRisk;
  private int size;
  private int[] risks = new int[64];
  private int[] targets = new int[64];
  private int[] nextOfRisk = new int[64];
  private boolean[] covered = new boolean[64];
  private int[] positions = new int[64];

  Exposures(int nodes, int riskCount) {
    starts = new int[nodes];
    ends = new int[nodes];
    firstOfRisk = new int[riskCount];
    Arrays.fill(firstOfRisk, NONE);
  }

  void clear() {
    while (size > 0) {
      size--;
      firstOfRisk[risks[size]] = NONE;
    }
  }

  int size() {
    return size;
  }

  /** Begins the exposures of a target. */
  void open(int target) {
    starts[target] = size;
    ends[target] = size;
  }

  /** Gives the last target opened a risk, which the arc at a position of its first path brings. */
  void add(int target, int risk, int position) {
    if (size == risks.length) {
      grow(2 * size);
    }
    risks[size] = risk;
    targets[size] = target;
    positions[size] = position;
    covered[size] = false;
    nextOfRisk[size] = firstOfRisk[risk];
    firstOfRisk[risk] = size;
    ends[target] = ++size;
  }

  int start(int target) {
    return starts[target];
  }

  int end(int target) {
    return ends[target];
  }

  /** Returns a risk's first exposure, or NONE. */
  int firstOf(int risk) {
    return firstOfRisk[risk];
  }

  int next(int exposure) {
    return nextOfRisk[exposure];
  }

  int risk(int exposure) {
    return risks[exposure];
  }

  int target(int exposure) {
    return targets[exposure];
  }

  /** Whether one of the target's backups avoids the risk. */
  boolean isCovered(int exposure) {
    return covered[exposure];
  }

  /** Covers the exposures of a target whose risks a backup does not have. */
  void coverAllBut(int target, StampedIntSet backupRisks) {
    for (int at = starts[target], end = ends[target]; at < end; at++) {
      covered[at] |= !backupRisks.has(risks[at]);
    }
  }

  int position(int exposure) {
    return positions[exposure];
  }

  private void grow(int capacity) {
    risks = Arrays.copyOf(risks, capacity);
    targets = Arrays.copyOf(targets, capacity);
    nextOfRisk = Arrays.copyOf(nextOfRisk, capacity);
    covered = Arrays.copyOf(covered, capacity);
    positions = Arrays.copyOf(positions, capacity);
  }
}
