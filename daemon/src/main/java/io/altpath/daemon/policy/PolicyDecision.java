package io.altpath.daemon.policy;

import org.jspecify.annotations.Nullable;

/**
 * The paths chosen for a policy, or the reason why it has none.
 *
 * @param standby the path to take if the primary's first link fails
 * @param reason why there is no primary, or else empty
 * @param informed false while the head end or the destination is not in the network, when an output
 *     may keep what an earlier run left
 */
public record PolicyDecision(
    Policy policy,
    @Nullable EncodedPath primary,
    @Nullable EncodedPath standby,
    String reason,
    boolean informed) {
  public static PolicyDecision steer(Policy policy, EncodedPath primary) {
    return new PolicyDecision(policy, primary, null, "", true);
  }

  public static PolicyDecision withdraw(Policy policy, String reason) {
    return new PolicyDecision(policy, null, null, reason, true);
  }

  public static PolicyDecision uninformed(Policy policy, String reason) {
    return new PolicyDecision(policy, null, null, reason, false);
  }

  public PolicyDecision withStandby(@Nullable EncodedPath path) {
    return new PolicyDecision(policy, primary, path, reason, informed);
  }
}
