package io.altpath.daemon.policy;

/**
 * What an output has made of a decision.
 *
 * @param problem why packets are not steered, or else empty
 */
public record PolicyOutcome(PolicyDecision decision, State state, String problem) {
  /** A policy's state, as status names it. */
  public enum State {
    INSTALLED,
    WITHDRAWN,
    REFUSED,
    DRY_RUN
  }
}
