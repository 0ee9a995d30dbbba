package io.altpath.daemon.cli.planning;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.files.traffic.TrafficFile;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Node;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.TrafficResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "traffic",
    header = "Give the daemon the demands to plan for.",
    footerHeading = "%nExamples:%n",
    footer = {"  altpath traffic demands.csv --call-bandwidth 10", "  altpath traffic --clear"})
public final class TrafficCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "JSON, a table, SNDlib or REPETITA.")
  @Nullable Path file;

  @Option(names = "--clear", order = 1, description = "End planning, and drop the plan.")
  boolean clear;

  @Mixin TrafficFlags trafficFlags;
  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public Integer call() {
    if (clear == (file != null)) {
      throw new BadInputException("give either a FILE or --clear");
    }
    Warnings warnings = new Warnings();
    TrafficResponse response;
    try (DaemonClient client = server.connect()) {
      TrafficRequest.Builder request = TrafficRequest.newBuilder();
      if (file != null) {
        List<String> nodeIds = client.topology().getNodesList().stream().map(Node::getId).toList();
        DemandMatrix matrix =
            TrafficFile.read(TextFile.of(file), trafficFlags.toOptions(), nodeIds, warnings);
        request.setTraffic(matrix.message());
        if (request.getTraffic().getDemandsCount() == 0) {
          throw new BadInputException(file + ": there is no demand; --clear ends planning");
        }
      }
      response = client.call(stub -> stub.traffic(request.build()));
    }
    response.getWarningsList().forEach(warnings::add);
    warnings.lines().stream().distinct().forEach(output::warn);
    if (output.isJson()) {
      output.json(response);
    } else if (clear) {
      output.line("planning has ended");
    } else {
      output.line("planning for " + TerminalText.count(response.getDemands(), "demand"));
    }
    return ExitStatus.DONE;
  }
}
