package io.altpath.cli;

import io.altpath.answers.Classes;
import io.altpath.client.Client;
import io.altpath.graph.Network;
import io.altpath.input.BadInputException;
import io.altpath.input.SafeText;
import io.altpath.input.Suggestions;
import io.altpath.qos.TrafficClass;
import io.altpath.topology.NodeNames;
import io.altpath.topology.Topologies;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A mixin for commands that compute on a whole network in their own process, so that a daemon only
 * has to hand over its view and its class.
 */
final class StudyOptions {
  private static final String DEFAULT_CLASS = "default";

  @Option(
      names = "--topology",
      order = 4,
      paramLabel = "FILE",
      description = "Work on this file, with no daemon.")
  @Nullable Path file;

  @Option(
      names = "--class",
      order = 5,
      paramLabel = "NAME",
      description = "A class of the daemon, in place of the flags below.")
  @Nullable String className;

  @Mixin ClassOptions flags;
  @Mixin FileOptions files;
  @Mixin ServerOptions server;

  /**
   * A network and a class to study.
   *
   * @param title the file's name, or words for the daemon
   * @param sources the ids of the daemon's sources
   */
  record Study(
      String title,
      Topology topology,
      Network network,
      NodeNames names,
      TrafficClass trafficClass,
      List<String> sources) {
    /** Returns the index of the node that a flag names. */
    int node(String flag, String idOrName) {
      try {
        return network.nodeIndex(names.id(idOrName));
      } catch (BadInputException e) {
        throw e.at(flag);
      }
    }
  }

  Study load() {
    TrafficClass inFlags = flags.ranked();
    if (className != null && flags.isGiven()) {
      throw new BadInputException("give a class by --class or in flags, not both");
    }
    if (file == null) {
      return fromDaemon(inFlags);
    }
    if (server.isGiven()) {
      throw new BadInputException("give --topology or --server, not both");
    }
    if (className != null && !className.equals(DEFAULT_CLASS)) {
      throw new BadInputException(
          "--class: only a daemon has named classes; with --topology, give the class in flags");
    }
    String title = file.toString().equals("-") ? "standard input" : "" + file.getFileName();
    return study(title, files.read(file), inFlags, List.of());
  }

  private Study fromDaemon(TrafficClass inFlags) {
    try (Client client = server.connect()) {
      StatusResponse status = client.call(stub -> stub.status(StatusRequest.getDefaultInstance()));
      TrafficClass chosen = flags.isGiven() ? inFlags : named(status.getClassesList());
      return study("the daemon's view", client.topology(), chosen, status.getSourcesList());
    }
  }

  private TrafficClass named(List<ClassStatus> classes) {
    String name = Objects.requireNonNullElse(className, DEFAULT_CLASS);
    List<String> names = classes.stream().map(ClassStatus::getName).toList();
    if (!names.contains(name)) {
      throw Suggestions.unknown("class", name, names).at("--class");
    }
    ClassStatus found = classes.get(names.indexOf(name));
    if (found.getSplit()) {
      throw new BadInputException(
          "class " + SafeText.quote(name) + " is a split; give one path's bounds in flags instead");
    }
    return Classes.ranked(found.getTrafficClass());
  }

  /** A daemon's class may well avoid a link that has gone. In flags, that is a slip. */
  private Study study(String title, Topology topology, TrafficClass given, List<String> sources) {
    NodeNames names = new NodeNames(topology.getNodesList());
    Network network = Topologies.toNetwork(topology);
    if (network.nodes().isEmpty()) {
      throw new BadInputException("the network has no nodes").at(title);
    }
    TrafficClass known =
        flags.isGiven()
            ? ClassOptions.namingFlags(() -> Classes.avoidingKnown(given, network, names::id))
            : given;
    return new Study(title, topology, network, names, known, sources);
  }
}
