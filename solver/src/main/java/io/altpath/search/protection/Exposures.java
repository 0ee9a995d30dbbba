package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.route.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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
  private @Nullable Path[] backups = new Path[64];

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
      backups[size] = null;
    }
  }

  int size() {
    return size;
  }

  /** Gives a target the first risks of an array. */
  void add(int target, int[] targetRisks, int count) {
    if (size + count > risks.length) {
      grow(2 * (size + count));
    }
    starts[target] = size;
    for (int i = 0; i < count; i++, size++) {
      risks[size] = targetRisks[i];
      targets[size] = target;
      covered[size] = false;
      nextOfRisk[size] = firstOfRisk[targetRisks[i]];
      firstOfRisk[targetRisks[i]] = size;
    }
    ends[target] = size;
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

  void cover(int exposure) {
    covered[exposure] = true;
  }

  /** Returns the backup that was found for the sake of this exposure, if any. */
  @Nullable Path backup(int exposure) {
    return backups[exposure];
  }

  void setBackup(int exposure, Path backup) {
    backups[exposure] = backup;
  }

  private void grow(int capacity) {
    risks = Arrays.copyOf(risks, capacity);
    targets = Arrays.copyOf(targets, capacity);
    nextOfRisk = Arrays.copyOf(nextOfRisk, capacity);
    covered = Arrays.copyOf(covered, capacity);
    backups = Arrays.copyOf(backups, capacity);
  }
}
