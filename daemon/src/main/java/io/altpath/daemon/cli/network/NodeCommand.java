package io.altpath.daemon.cli.network;

import io.altpath.v1.NodeChange;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "node",
    header = "Tell the daemon that nodes are down or up.",
    description = "Several nodes change together or not at all. Their links keep their own state.",
    subcommands = {NodeCommand.Down.class, NodeCommand.Up.class},
    footerHeading = "%nExample:%n",
    footer = "  altpath node down Madrid")
public final class NodeCommand {
  /** The same change to each of some nodes. */
  abstract static class NodeUpdate extends UpdateCommand {
    private final boolean down;

    @Parameters(arity = "1..*", paramLabel = "NODE", description = "The nodes, by id or name.")
    List<String> nodes = new ArrayList<>();

    NodeUpdate(boolean down) {
      this.down = down;
    }

    @Override
    final UpdateRequest batch() {
      UpdateRequest.Builder batch = UpdateRequest.newBuilder();
      nodes.forEach(id -> batch.addNodeChanges(NodeChange.newBuilder().setId(id).setDown(down)));
      return batch.build();
    }

    @Override
    final String outcome() {
      return (nodes.size() == 1 ? "node " + nodes.get(0) : nodes.size() + " nodes")
          + (down ? " down" : " up");
    }
  }

  @Command(name = "down", header = "Fail nodes. Lookups leave them at once.")
  static final class Down extends NodeUpdate {
    Down() {
      super(true);
    }
  }

  @Command(name = "up", header = "Restore nodes. Routes return to them after the hold-down.")
  static final class Up extends NodeUpdate {
    Up() {
      super(false);
    }
  }
}
