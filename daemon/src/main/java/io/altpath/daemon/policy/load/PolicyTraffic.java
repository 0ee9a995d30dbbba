package io.altpath.daemon.policy.load;

import java.util.OptionalLong;

/** Tells how much traffic policies steer. */
@FunctionalInterface
public interface PolicyTraffic {
  PolicyTraffic UNKNOWN = policy -> OptionalLong.empty();

  /**
   * Returns a policy's highest rate of the last few seconds, if it is counted. Any thread may call.
   */
  OptionalLong peakBps(String policy);
}
