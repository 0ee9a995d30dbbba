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
abstract class PathQuery implements Callable<Integer>, IneffectiveFlags {
  @Option(
      names = "--from",
      order = 1,
      paramLabel = "NODE",
      description = "The source, by id or name. Default: the daemon's own.")
  String from = "";

  @Mixin NetworkOptions options;
  @Mixin Output output;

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

  /** Returns the class that the flags describe, unchecked. */
  io.altpath.v1.TrafficClass described() {
    return options.flags.message();
  }

  /** Checks a class, and makes the solver's. */
  abstract TrafficClass convert(io.altpath.v1.TrafficClass described);

  /** Prints the answer to a problem, and returns the exit status. */
  abstract int solve(Problem problem);

  /** Prints the daemon's answer, and returns the exit status. */
  abstract int ask(DaemonClient client, RoutesRequest request);

  @Override
  public final Integer call() {
    TrafficClass trafficClass = ClassOptions.namingFlags(() -> convert(described()));
    options.requireAgreement(isInFlags());
    IneffectiveFlags.warn(output.command, idleFlags(), "on this command");
    if (options.file != null) {
      return solve(problem(options.file, trafficClass));
    }
    RoutesRequest request = request();
    try (DaemonClient client = options.server.connect()) {
      return ClassOptions.namingFlags(() -> ask(client, request));
    }
  }

  /** Returns the words for a daemon's paths. JSON needs none, so it does not wait for them. */
  final PathText text(DaemonClient client) {
    return new PathText(output.isJson() ? new NodeNames(List.of()) : client.nodeNames());
  }

  private boolean isInFlags() {
    return options.flags.isGiven() || !described().equals(options.flags.message());
  }

  private RoutesRequest request() {
    RoutesRequest.Builder request = RoutesRequest.newBuilder().setFrom(from).setTo(to());
    if (options.className != null) {
      request.setClassName(options.className);
    } else if (isInFlags()) {
      request.setTrafficClass(described());
    }
    return request.build();
  }

  private Problem problem(Path path, TrafficClass trafficClass) {
    if (from.isEmpty()) {
      throw new BadInputException("--topology needs --from, the source");
    }
    OfflineNetwork study = options.fromFile(path, trafficClass);
    int source = study.node("--from", from);
    int destination = to().isEmpty() ? Network.ABSENT : study.node("--to", to());
    if (source == destination) {
      throw new BadInputException(
          "the source and the destination are the same node, " + SafeText.quote(from));
    }
    return new Problem(
        study.network(),
        study.avoidingKnown().trafficClass(),
        source,
        destination,
        new PathText(study.names()),
        Segments.of(study.topology()));
  }
}
