package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.Snapshot;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Finds the policies that would steer differently in another state of the network. */
public interface PolicyPreview {
  /**
   * Chooses every policy's path in both snapshots, on the caller's thread, and installs nothing.
   *
   * @param now must hold every link of the other snapshot
   * @param cancelled ends a preview whose work has no bound, with a {@code CancellationException}
   */
  List<PolicyImpact> preview(Snapshot now, Snapshot hypothetical, BooleanSupplier cancelled);
}
