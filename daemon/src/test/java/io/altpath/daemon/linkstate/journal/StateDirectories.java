package io.altpath.daemon.linkstate.journal;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.Optional;

public final class StateDirectories {
  private StateDirectories() {}

  /** Takes a directory for a topology that every release reads alike. */
  public static StateDirectory open(Path directory, LinkState configured) {
    Topology topology = TopologyMessages.toMessage(configured.topology());
    return StateDirectory.open(
        directory, configured, new TopologyFingerprint(topology, Optional::empty));
  }
}
