package io.altpath.daemon.policy;

import io.altpath.daemon.output.kernel.KernelRoute;
import java.util.List;

/**
 * A path for a policy, or the lack of one.
 *
 * @param why there is no path, or else empty
 * @param informed false if the router or the destination is not in the network
 */
record PolicyDecision(List<String> links, List<KernelRoute> routes, String why, boolean informed) {
  static final PolicyDecision NO_STANDBY = withdraw("");

  static PolicyDecision withdraw(String why) {
    return new PolicyDecision(List.of(), List.of(), why, true);
  }

  static PolicyDecision uninformed(String why) {
    return new PolicyDecision(List.of(), List.of(), why, false);
  }
}
