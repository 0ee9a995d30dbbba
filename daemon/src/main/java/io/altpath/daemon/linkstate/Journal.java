package io.altpath.daemon.linkstate;

import io.altpath.v1.UpdateRequest;
import java.util.List;

/** Keeps accepted batches across a restart. */
@FunctionalInterface
public interface Journal {
  Journal NONE = (batches, after) -> {};

  /**
   * Called by the conductor before it acknowledges these batches, each of which raised the
   * generation by one. It neither throws nor waits for the disk.
   */
  void record(List<UpdateRequest> batches, LinkState after);
}
