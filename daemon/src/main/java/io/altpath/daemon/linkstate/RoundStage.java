package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.commands.Command;

/** Work that must be one step with the conductor's commands, and so runs on its thread. */
public interface RoundStage {
  /** The conductor, as a stage sees it. */
  interface Round {
    /** The state after all commands so far, published or not. */
    Snapshot snapshot();

    void apply(Command command);
  }

  /** Does a bounded amount of its own work, and returns the ns until more is due. */
  long work();

  /** Applies what it has yet to, since the state is about to be published and journaled. */
  void settle();

  /** What it has applied is now published and in the journal. */
  void published(Snapshot snapshot);
}
