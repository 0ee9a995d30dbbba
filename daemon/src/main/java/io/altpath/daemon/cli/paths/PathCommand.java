package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ClassOptions;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.options.NetworkOptions;
import io.altpath.daemon.cli.options.OfflineNetwork;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.schema.NodeNames;
import io.altpath.daemon.schema.Segments;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.RoutesRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that asks for paths, of a daemon or of a topology file. */
abstract class PathCommand implements Callable<Integer>, IneffectiveFlags {
  @Option(
      names = "--from",
      order = 1,
      paramLabel = "NODE",
      description = "The source, by id or name. Default: the daemon's own.")
  String from = "";

  @Mixin NetworkOptions options;
  @Mixin Output output;

  /**
   * A path query resolved against a topology file.
   *
   * @param destination {@link Network#ABSENT} for every other node
   */
  record FileQuery(
      Network network,
      TrafficClass trafficClass,
      int source,
      int destination,
      PathText text,
      Segments segments) {}

  /** Returns the destination as typed; empty for every other node. */
  abstract String to();

  /** Returns the class that the flags describe, unchecked. */
  io.altpath.v1.TrafficClass classMessage() {
    return options.flags.message();
  }

  /** Checks a class, and makes the solver's. */
  abstract TrafficClass toSolverClass(io.altpath.v1.TrafficClass classMessage);

  /** Prints the answer to a query on a file, and returns the exit status. */
  abstract int runOnFile(FileQuery fileQuery);

  /** Prints the daemon's answer, and returns the exit status. */
  abstract int runOnDaemon(DaemonClient client, RoutesRequest request);

  @Override
  public final Integer call() {
    TrafficClass trafficClass = ClassOptions.withFlagNames(() -> toSolverClass(classMessage()));
    options.checkConsistent(hasClassFlags());
    IneffectiveFlags.warn(output.command, ineffectiveFlags(), "on this command");
    if (options.file != null) {
      return runOnFile(fileQuery(options.file, trafficClass));
    }
    RoutesRequest request = request();
    try (DaemonClient client = options.server.connect()) {
      return ClassOptions.withFlagNames(() -> runOnDaemon(client, request));
    }
  }

  /** Returns the formatter for a daemon's paths. JSON needs none, so it does not wait for them. */
  final PathText text(DaemonClient client) {
    return new PathText(output.isJson() ? new NodeNames(List.of()) : client.nodeNames());
  }

  private boolean hasClassFlags() {
    return options.flags.isGiven() || !classMessage().equals(options.flags.message());
  }

  private RoutesRequest request() {
    RoutesRequest.Builder request = RoutesRequest.newBuilder().setFrom(from).setTo(to());
    if (options.className != null) {
      request.setClassName(options.className);
    } else if (hasClassFlags()) {
      request.setTrafficClass(classMessage());
    }
    return request.build();
  }

  private FileQuery fileQuery(Path path, TrafficClass trafficClass) {
    if (from.isEmpty()) {
      throw new BadInputException("--topology needs --from, the source");
    }
    OfflineNetwork input = options.fromFile(path, trafficClass);
    int source = input.node("--from", from);
    int destination = to().isEmpty() ? Network.ABSENT : input.node("--to", to());
    if (source == destination) {
      throw new BadInputException(
          "the source and the destination are the same node, " + SafeText.quote(from));
    }
    return new FileQuery(
        input.network(),
        input.withResolvedAvoidLists().trafficClass(),
        source,
        destination,
        new PathText(input.names()),
        Segments.of(input.topology()));
  }
}
