package io.altpath.search.ranking;

import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import java.util.Map;

/** The thresholds in force for one class and source, fixed or automatic. Immutable. */
public final class Calibration {
  private final Map<Objective, Threshold> thresholds;
  private final Map<Objective, ScaledThreshold> scaled;
  private final boolean complete;
  private final boolean truncated;

  Calibration(
      Map<Objective, Threshold> thresholds,
      Map<Objective, ScaledThreshold> scaled,
      boolean complete,
      boolean truncated) {
    this.thresholds = thresholds;
    this.scaled = scaled;
    this.complete = complete;
    this.truncated = truncated;
  }

  public Map<Objective, Threshold> thresholds() {
    return thresholds;
  }

  /** Whether every objective has one. A source that reaches nothing has no automatic ones. */
  public boolean isComplete() {
    return complete;
  }

  /** Whether the automatic ones come from a search that ran out of budget. */
  public boolean isTruncated() {
    return truncated;
  }

  ScaledThreshold scaled(Objective objective) {
    return scaled.getOrDefault(objective, ScaledThreshold.IGNORED);
  }
}
