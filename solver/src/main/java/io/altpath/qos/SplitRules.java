package io.altpath.qos;

/**
 * Which pairs of paths are candidates for a split.
 *
 * @param epsilon above 0, admits dominated pairs that no pair with as few hops undercuts by more
 *     than the factor 1 + epsilon
 * @param epsilonPairs the most pairs that epsilon may add
 */
public record SplitRules(Disjoint disjoint, double epsilon, int epsilonPairs) {
  public static final SplitRules DEFAULT = new SplitRules(Disjoint.NODE, 0, 16);

  /** What the two paths may not share. */
  public enum Disjoint {
    /** No link and no transit node. */
    NODE,
    /** No link. */
    LINK,
    /** No link, no transit node and no SRLG. */
    SRLG
  }

  public SplitRules {
    if (!(epsilon >= 0 && Double.isFinite(epsilon))) {
      throw new IllegalArgumentException("epsilon must be 0 or more, not " + epsilon);
    }
    if (epsilonPairs < 0 || epsilonPairs > TrafficClass.MAX_PATHS) {
      throw new IllegalArgumentException(
          "epsilon pairs must be from 0 to " + TrafficClass.MAX_PATHS + ", not " + epsilonPairs);
    }
  }
}
