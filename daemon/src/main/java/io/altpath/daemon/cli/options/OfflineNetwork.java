package io.altpath.daemon.cli.options;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.Topology;
import java.util.List;

/**
 * A network and its classes, for a command to compute on in its own process.
 *
 * @param title the file's name, or words for the daemon
 * @param selected the class of the flags or of {@code --class}, or else the default class
 * @param classes the selected class alone if the user chose it, or else all that are configured
 * @param sources the ids of the configured sources
 * @param caveat why answers for the selected class may not be the daemon's own, or else empty
 */
public record OfflineNetwork(
    String title,
    Topology topology,
    Network network,
    NodeNames names,
    NamedClass selected,
    List<NamedClass> classes,
    List<String> sources,
    String caveat) {

  /** Builds the link state of a daemon that has this topology. */
  public LinkState state() {
    return LinkState.of(TopologyMessages.toRecord(topology));
  }

  /** Returns the index of the node that a flag names. */
  public int node(String flag, String idOrName) {
    try {
      return network.nodeIndex(names.id(idOrName));
    } catch (BadInputException e) {
      throw e.at(flag);
    }
  }

  /** Returns the selected class, for a command that has no use for a split class. */
  public TrafficClass rankedClass() {
    if (selected.split() != null) {
      throw new BadInputException(
          "class %s is a split; give one path's bounds in flags instead"
              .formatted(SafeText.quote(selected.name())));
    }
    return selected.trafficClass();
  }
}
