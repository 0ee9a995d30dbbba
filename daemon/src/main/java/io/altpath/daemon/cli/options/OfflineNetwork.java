package io.altpath.daemon.cli.options;

import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.schema.NodeNames;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.Topology;
import java.util.List;

/**
 * A network and a class, for a command to compute on in its own process.
 *
 * @param title the file's name, or words for the daemon
 * @param sources the ids of the daemon's sources
 */
public record OfflineNetwork(
    String title,
    Topology topology,
    Network network,
    NodeNames names,
    TrafficClass trafficClass,
    List<String> sources) {
  OfflineNetwork(String title, Topology topology, TrafficClass trafficClass, List<String> sources) {
    this(
        title,
        topology,
        TopologyMessages.toNetwork(topology),
        new NodeNames(topology.getNodesList()),
        trafficClass,
        sources);
  }

  /** Returns the index of the node that a flag names. */
  public int node(String flag, String idOrName) {
    try {
      return network.nodeIndex(names.id(idOrName));
    } catch (BadInputException e) {
      throw e.at(flag);
    }
  }

  /** Refuses a class whose flags avoid what the network lacks. */
  public OfflineNetwork withResolvedAvoidLists() {
    TrafficClass known =
        ClassOptions.withFlagNames(
            () -> ClassMessages.avoidingKnown(trafficClass, network, names::id));
    return new OfflineNetwork(title, topology, network, names, known, sources);
  }
}
