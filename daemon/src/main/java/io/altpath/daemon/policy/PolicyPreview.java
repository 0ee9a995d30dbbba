package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.Snapshot;
import java.util.List;

/** Finds the policies that would steer differently in another state of the network. */
public interface PolicyPreview {
  /**
   * Chooses every policy's path in both snapshots, on the caller's thread, and installs nothing.
   *
   * @param now must hold every link of the other snapshot
   */
  List<PolicyImpact> preview(Snapshot now, Snapshot hypothetical);
}
