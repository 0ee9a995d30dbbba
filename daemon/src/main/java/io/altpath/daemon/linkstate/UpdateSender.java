package io.altpath.daemon.linkstate;

/** Hears what became of its commands, in their order. The conductor calls, so nothing may block. */
public interface UpdateSender {
  String UNNAMED = "a client";

  /** The command is published and in the journal, or was dropped as stale. */
  void acknowledge(Receipt receipt);

  /** The command changed nothing. */
  void refuse(RuntimeException cause);

  /** Who it is, as the cause of events. */
  default String name() {
    return UNNAMED;
  }

  /** Whether its next command is still wanted. If not, that is refused unread. */
  default boolean isOpen() {
    return true;
  }
}
