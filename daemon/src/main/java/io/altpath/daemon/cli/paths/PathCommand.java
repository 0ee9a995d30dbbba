package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ClassOptions;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.options.NetworkOptions;
import io.altpath.daemon.cli.options.OfflineNetwork;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.schema.AdminGroups;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.RoutesRequest;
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
      OfflineNetwork input,
      Network network,
      NamedClass namedClass,
      int source,
      int destination,
      PathText text,
      Segments segments) {
    TrafficClass trafficClass() {
      return namedClass.trafficClass();
    }
  }

  /** Returns the destination as typed; empty for every other node. */
  abstract String to();

  /** Returns the class that the flags describe, unchecked. */
  io.altpath.v1.TrafficClass classMessage() {
    return options.flags.message();
  }

  abstract boolean isSplit();

  /** Prints the answer to a query on a file, and returns the exit status. */
  abstract int runOnFile(FileQuery fileQuery);

  /** Prints the daemon's answer, and returns the exit status. */
  abstract int runOnDaemon(DaemonClient client, RoutesRequest request);

  @Override
  public final Integer call() {
    var inFlags = hasClassFlags() ? classMessage() : null;
    IneffectiveFlags.warn(output.command, ineffectiveFlags(), "on this command");
    if (options.hasFile()) {
      FileQuery query = fileQuery(options.load(inFlags, isSplit()));
      return ClassOptions.withFlagNames(() -> runOnFile(query));
    }
    NamedClass ofFlags = options.checkFlags(inFlags, isSplit());
    RoutesRequest request = request();
    try (DaemonClient client = options.server.connect()) {
      if (AdminGroups.areNamedBy(ofFlags.trafficClass())) {
        options.warnOfGroupFlags(ofFlags, TopologyMessages.toNetwork(client.topology()));
      }
      return ClassOptions.withFlagNames(() -> runOnDaemon(client, request));
    }
  }

  /** Returns the formatter for a daemon's paths. JSON needs none, so it does not wait for them. */
  final PathText text(DaemonClient client) {
    return new PathText(output.isJson() ? NodeMessages.names(List.of()) : client.nodeNames());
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

  private FileQuery fileQuery(OfflineNetwork input) {
    if (!isSplit() && input.selected().split() != null) {
      throw new BadInputException(
          "class %s is a split: ask 'altpath split' for it"
              .formatted(SafeText.quote(input.selected().name())));
    }
    String sourceName = from.isEmpty() ? onlySource(input.sources()) : from;
    int source = input.node("--from", sourceName);
    int destination = to().isEmpty() ? Network.ABSENT : input.node("--to", to());
    if (source == destination) {
      throw new BadInputException(
          "the source and the destination are the same node, " + SafeText.quote(sourceName));
    }
    return new FileQuery(
        input,
        input.network(),
        input.selected(),
        source,
        destination,
        new PathText(input.names()),
        TopologyMessages.segments(input.topology()));
  }

  private String onlySource(List<String> sources) {
    if (sources.size() != 1 || sources.contains(RoutingSettings.EVERY_NODE)) {
      throw new BadInputException(
          options.config == null
              ? "--topology needs --from, the source"
              : "give --from, since the configuration does not name one source");
    }
    return sources.get(0);
  }
}
