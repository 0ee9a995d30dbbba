package io.altpath.cli;

import io.altpath.answers.Classes;
import io.altpath.client.Client;
import io.altpath.graph.Network;
import io.altpath.input.BadInputException;
import io.altpath.input.SafeText;
import io.altpath.qos.TrafficClass;
import io.altpath.segments.Segments;
import io.altpath.topology.NodeNames;
import io.altpath.topology.Topologies;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that asks for paths, of a daemon or of a topology file. */
abstract class PathQuery implements Callable<Integer> {
  @Option(
      names = "--from",
      order = 1,
      paramLabel = "NODE",
      description = "The source, by id or name. Default: the daemon's own.")
  String from = "";

  @Option(
      names = "--topology",
      order = 3,
      paramLabel = "FILE",
      description = "Work on this file, with no daemon.")
  @Nullable Path file;

  @Option(
      names = "--class",
      order = 4,
      paramLabel = "NAME",
      description = "A class of the daemon, in place of the flags below.")
  @Nullable String className;

  @Mixin ClassOptions flags;
  @Mixin Output output;
  @Mixin FileOptions files;
  @Mixin ServerOptions server;

  /**
   * A question about a file.
   *
   * @param destination {@link Network#ABSENT} for every other node
   */
  record Problem(
      Network network,
      TrafficClass trafficClass,
      int source,
      int destination,
      PathText text,
      Segments segments) {}

  /** Returns the destination as typed; empty for every other node. */
  abstract String to();

  /** Returns the flags of a class that have no bearing on this command. */
  abstract List<String> idleFlags();

  /** Returns the class that the flags describe, unchecked. */
  io.altpath.v1.TrafficClass described() {
    return flags.message();
  }

  /** Checks a class, and makes the solver's. */
  abstract TrafficClass convert(io.altpath.v1.TrafficClass described);

  /** Prints the answer to a problem, and returns the exit status. */
  abstract int solve(Problem problem);

  /** Prints the daemon's answer, and returns the exit status. */
  abstract int ask(Client client, RoutesRequest request);

  @Override
  public final Integer call() {
    TrafficClass trafficClass = ClassOptions.namingFlags(() -> convert(described()));
    warnOfIdle(idleFlags(), "on this command");
    if (file != null) {
      return solve(problem(file, trafficClass));
    }
    warnOfIdle(
        List.of("--default-capacity", "--default-delay", "--delay-unit"), "without --topology");
    RoutesRequest request = request();
    try (Client client = server.connect()) {
      return ClassOptions.namingFlags(() -> ask(client, request));
    }
  }

  /** Returns the words for a daemon's paths. JSON needs none, so it does not wait for them. */
  final PathText text(Client client) {
    return new PathText(output.isJson() ? new NodeNames(List.of()) : client.nodeNames());
  }

  private void warnOfIdle(List<String> idle, String where) {
    idle.stream()
        .filter(output.command.commandLine().getParseResult()::hasMatchedOption)
        .forEach(flag -> output.warn("warning: " + flag + " has no effect " + where));
  }

  private RoutesRequest request() {
    RoutesRequest.Builder request = RoutesRequest.newBuilder().setFrom(from).setTo(to());
    boolean inFlags = flags.isGiven() || !described().equals(flags.message());
    if (className != null && inFlags) {
      throw new BadInputException("give a class by --class or in flags, not both");
    }
    if (className != null) {
      request.setClassName(className);
    } else if (inFlags) {
      request.setTrafficClass(described());
    }
    return request.build();
  }

  private Problem problem(Path path, TrafficClass trafficClass) {
    if (server.isGiven()) {
      throw new BadInputException("give --topology or --server, not both");
    }
    if (className != null && !className.equals("default")) {
      throw new BadInputException(
          "--class: only a daemon has named classes; with --topology, give the class in flags");
    }
    if (from.isEmpty()) {
      throw new BadInputException("--topology needs --from, the source");
    }
    Topology topology = files.read(path);
    NodeNames names = new NodeNames(topology.getNodesList());
    Network network = Topologies.toNetwork(topology);
    int source = index("--from", from, names, network);
    int destination = to().isEmpty() ? Network.ABSENT : index("--to", to(), names, network);
    if (source == destination) {
      throw new BadInputException(
          "the source and the destination are the same node, " + SafeText.quote(from));
    }
    TrafficClass known =
        ClassOptions.namingFlags(() -> Classes.avoidingKnown(trafficClass, network, names::id));
    return new Problem(
        network, known, source, destination, new PathText(names), Segments.of(topology));
  }

  private static int index(String flag, String node, NodeNames names, Network network) {
    try {
      return network.nodeIndex(names.id(node));
    } catch (BadInputException e) {
      throw e.at(flag);
    }
  }
}
