package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.commands.Command;
import java.util.List;

/** Keeps accepted commands across a restart. */
@FunctionalInterface
public interface Journal {
  Journal NONE = (commands, after) -> {};

  /**
   * Called by the conductor before it acknowledges these commands, each of which raised the
   * generation by one. It neither throws nor waits for the disk.
   */
  void record(List<Command> commands, LinkState after);
}
