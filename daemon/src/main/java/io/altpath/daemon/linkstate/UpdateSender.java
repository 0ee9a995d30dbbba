package io.altpath.daemon.linkstate;

import io.altpath.v1.UpdateResponse;

/** Hears what became of its batches, in their order. The conductor calls, so nothing may block. */
public interface UpdateSender {
  /** The batch is published and in the journal, or was dropped as stale. */
  void acknowledge(UpdateResponse response);

  /** The batch changed nothing. */
  void refuse(RuntimeException cause);

  /** Whether its next batch is still wanted. If not, that is refused unread. */
  default boolean isOpen() {
    return true;
  }
}
