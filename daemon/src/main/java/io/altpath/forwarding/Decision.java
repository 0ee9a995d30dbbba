package io.altpath.forwarding;

import java.util.List;

/**
 * What a policy is to do now.
 *
 * @param links those of the chosen path
 * @param why there is no path, or else empty
 * @param informed false if the router or the destination is not in the network
 */
record Decision(List<String> links, List<KernelRoute> routes, String why, boolean informed) {
  static Decision withdraw(String why) {
    return new Decision(List.of(), List.of(), why, true);
  }

  static Decision uninformed(String why) {
    return new Decision(List.of(), List.of(), why, false);
  }
}
