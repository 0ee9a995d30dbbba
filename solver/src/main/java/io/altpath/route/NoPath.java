package io.altpath.route;

/**
 * Why there is no answer.
 *
 * @param message the bound in the way, and what would do
 */
public record NoPath(Reason reason, String message) {
  /** What stands in the way. */
  public enum Reason {
    /** No link leads there, whatever its state. */
    DISCONNECTED,
    /** Every way leads through a link or node that is down. */
    DOWN,
    /** Every way leads through an overloaded node. */
    OVERLOAD,
    /** Every way uses something on the class's avoid lists. */
    AVOID,
    /** Every way has a link in the wrong admin groups. */
    GROUPS,
    BANDWIDTH,
    DELAY,
    HOPS,
    /** Every path lies in region D, which the class drops. */
    UNACCEPTABLE,
    /** Paths exist, but no two are disjoint. */
    CUT,
    /** The search ran out of budget, so an answer may yet exist. */
    TRUNCATED,
    /** Every path needs a longer segment list than the class allows. */
    SEGMENTS
  }
}
