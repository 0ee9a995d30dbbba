package io.altpath.daemon.policy;

import io.altpath.daemon.output.kernel.KernelRoute;
import java.util.List;

/**
 * A path for a policy, or the lack of one.
 *
 * @param reason why there is no path, or else empty
 * @param informed false if the router or the destination is not in the network
 */
record PolicyDecision(
    List<String> links, List<KernelRoute> routes, String reason, boolean informed) {
  static final PolicyDecision NO_STANDBY = withdraw("");

  static PolicyDecision withdraw(String reason) {
    return new PolicyDecision(List.of(), List.of(), reason, true);
  }

  static PolicyDecision uninformed(String reason) {
    return new PolicyDecision(List.of(), List.of(), reason, false);
  }
}
