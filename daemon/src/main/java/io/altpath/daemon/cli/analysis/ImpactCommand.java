package io.altpath.daemon.cli.analysis;

import com.google.common.collect.Iterators;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.api.messages.ImpactMessages;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.cli.options.FailureOptions;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.options.NetworkOptions;
import io.altpath.daemon.cli.options.OfflineNetwork;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.routing.impact.ImpactAnalysis;
import io.altpath.daemon.routing.impact.ImpactQuery;
import io.altpath.daemon.routing.impact.LookupContext;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Network;
import io.altpath.v1.ImpactRequest;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.ImpactResponse.Change;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "impact",
    header = "List the routes and policies that some failures would move or cut off.",
    description =
        "The failures happen together, and nothing is changed. Each answer is that of a lookup"
            + " that names them. Without --class or class flags, it covers every class.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath impact --failed-link mrs-mil --failed-node Paris",
      "  altpath impact --topology links.csv --failed-srlg 7 --traffic demands.csv"
    })
public final class ImpactCommand implements Callable<Integer>, IneffectiveFlags {
  @Mixin FailureOptions failures;

  @Option(
      names = "--from",
      order = 3,
      paramLabel = "NODE",
      description = "Only this source's routes. Default: the daemon's sources, or all of a file.")
  String from = "";

  @Mixin NetworkOptions options;
  @Mixin TrafficInput traffic;
  @Mixin Output output;

  @Override
  public List<String> ineffectiveFlags() {
    return TrafficInput.INEFFECTIVE_FLAGS;
  }

  @Override
  public Integer call() {
    ImpactRequest request =
        ImpactRequest.newBuilder()
            .addAllFailedLinks(failures.links)
            .addAllFailedNodes(failures.nodes)
            .addAllFailedSrlgs(failures.srlgs)
            .build();
    if (request.equals(ImpactRequest.getDefaultInstance()) && traffic.file == null) {
      output.warn("nothing fails: give --failed-link, --failed-node or --failed-srlg");
    }
    // A daemon has no tables for a class in flags, so it only hands over its topology.
    if (options.hasFile() || options.flags.isGiven()) {
      computeOffline(request, options.load());
    } else {
      options.checkFlags(null, false);
      askDaemon(request.toBuilder());
    }
    return ExitStatus.DONE;
  }

  private void computeOffline(ImpactRequest request, OfflineNetwork input) {
    LinkState state = input.state();
    ImpactQuery query =
        new ImpactQuery(
            ImpactMessages.failures(request, state),
            sources(input),
            input.classes(),
            traffic.readFor(input),
            input.selected());
    ImpactAnalysis analysis = new ImpactAnalysis(LookupContext.offline(state), query);
    print(
        ImpactMessages.changes(analysis),
        () ->
            ImpactMessages.summary(analysis)
                .addAllLinkLoads(() -> ImpactMessages.loads(analysis))
                .build(),
        input::names);
  }

  private List<Integer> sources(OfflineNetwork input) {
    Network network = input.network();
    if (!from.isEmpty()) {
      return List.of(input.node("--from", from));
    }
    if (!options.hasFile() && input.sources().isEmpty()) {
      output.warn("no route is examined: --from is missing, and the daemon has no source");
    }
    return options.hasFile()
        ? IntStream.range(0, network.nodes().size()).boxed().toList()
        : input.sources().stream().map(id -> input.node("sources", id)).toList();
  }

  private void askDaemon(ImpactRequest.Builder request) {
    request.setFrom(from).setClassName(Objects.requireNonNullElse(options.className, ""));
    try (DaemonClient client = options.server.connect()) {
      DemandMatrix matrix = traffic.read(client::topology);
      if (matrix != null) {
        request.setTraffic(matrix.message());
      }
      ImpactRequest complete = request.build();
      if (complete.getSerializedSize() > OpenCall.MAX_MESSAGE_BYTES) {
        throw new BadInputException(
            "a daemon takes a traffic matrix of at most 4 MiB: save its view with 'altpath topology --json', and give that as --topology");
      }
      ImpactResponse.Builder rest = ImpactResponse.newBuilder();
      Iterator<Iterator<Change>> parts =
          Iterators.transform(
              client.stream(stub -> stub.impact(complete)),
              part -> {
                rest.mergeFrom(part.toBuilder().clearChanges().build());
                return part.getChangesList().iterator();
              });
      print(Iterators.concat(parts), rest::build, client::nodeNames);
      rest.getWarningsList().forEach(output::warn);
    }
  }

  /** Prints the changes as they come, and then the rest of the answer. */
  private void print(
      Iterator<Change> changes, Supplier<ImpactResponse> rest, Supplier<NodeNames> names) {
    if (output.isJson()) {
      output.jsonList("changes", changes, rest);
    } else {
      new ImpactPrinter(output, new PathText(names.get())).print(changes, rest);
    }
  }
}
