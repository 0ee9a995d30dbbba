package io.altpath.daemon.policy;

import io.altpath.daemon.output.kernel.KernelRoute;
import java.util.List;

/**
 * A path for a policy, or the lack of one.
 *
 * @param why there is no path, or else empty
 * @param informed false if the router or the destination is not in the network
 */
record Decision(List<String> links, List<KernelRoute> routes, String why, boolean informed) {
  static final Decision NO_STANDBY = withdraw("");

  static Decision withdraw(String why) {
    return new Decision(List.of(), List.of(), why, true);
  }

  static Decision uninformed(String why) {
    return new Decision(List.of(), List.of(), why, false);
  }
}
