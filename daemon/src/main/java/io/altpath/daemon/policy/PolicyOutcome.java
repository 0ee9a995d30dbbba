package io.altpath.daemon.policy;

import io.altpath.daemon.support.net.Prefix;
import java.util.List;

/**
 * What an output has made of a decision.
 *
 * @param problem why packets are not steered, or else empty
 * @param exceptions the parts of the policy's prefixes that keep the head end's own routes
 */
public record PolicyOutcome(
    PolicyDecision decision, State state, String problem, List<Prefix> exceptions) {
  public PolicyOutcome(PolicyDecision decision, State state, String problem) {
    this(decision, state, problem, List.of());
  }

  /** A policy's state, as status names it. */
  public enum State {
    INSTALLED,
    WITHDRAWN,
    REFUSED,
    DRY_RUN
  }
}
