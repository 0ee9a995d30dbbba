package io.altpath.daemon.app;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.config.ConfigTable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The topology, sources and classes of a configuration file, for a command that starts no daemon.
 * The rest of the file is not read, so a pipeline needs none of the router's keys.
 */
public record ConfiguredNetwork(TopologyFile topology, RoutingSettings routing) {
  /** Reads a file. A given topology, and the given options, replace the file's. */
  public static ConfiguredNetwork read(Path file, @Nullable Path topology, ReadOptions options) {
    ConfigTable root = ConfigTable.read(file);
    if (topology == null && !root.keys().contains("topology")) {
      throw root.refuse("it names no topology file, so give --topology as well");
    }
    FlagOverrides flags =
        new FlagOverrides(List.of(), topology, options, null, List.of(), null, given -> given);
    TopologyFile read = Configuration.topology(root, flags);
    LinkState state = LinkState.of(TopologyMessages.toRecord(read.topology()));
    RoutingSettings routing =
        RoutingSettings.read(root, state, List.of(), null, flags.defaultClass());
    root.table("class").refuseUnknownKeys();
    return new ConfiguredNetwork(read, routing);
  }
}
