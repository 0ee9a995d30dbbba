package io.altpath.daemon.cli.operations;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.analysis.ImpactPrinter;
import io.altpath.daemon.cli.options.FlagConverters;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.schema.DrainMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.DrainRequest;
import io.altpath.v1.DrainResponse;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "drain",
    header = "Take links out of use, or nodes out of transit, for maintenance.",
    description =
        "A drained node still sends and receives. A drain outlasts a restart, a feed's refresh and"
            + " 'link up'. It moves altpath's paths only: the IGP does not hear of it.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath drain --link lis-mad --reason 'fibre work' --for 2h",
      "  altpath drain --node Paris"
    })
public final class DrainCommand implements Callable<Integer> {
  @Mixin DrainOptions subjects;

  @Option(
      names = "--reason",
      order = 2,
      paramLabel = "TEXT",
      description = "For status and events.")
  String reason = "";

  @Option(
      names = "--for",
      order = 3,
      paramLabel = "TIME",
      converter = FlagConverters.Term.class,
      description = "End it by itself after this long, such as 2h. Default: never.")
  @Nullable Duration duration;

  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    subjects.requireAny();
    DrainRequest.Builder request =
        DrainRequest.newBuilder()
            .addAllLinks(subjects.links)
            .addAllNodes(subjects.nodes)
            .setReason(reason);
    if (duration != null) {
      if (duration.toMillis() < 1) {
        throw new BadInputException("--for: must be at least 1ms");
      }
      request.setDurationSeconds(duration.toMillis() / 1000.0);
    }
    try (DaemonClient client = server.connect()) {
      DrainResponse response = client.call(stub -> stub.drain(request.build()));
      if (output.isJson()) {
        output.json(response);
      } else {
        print(response, new PathText(client.nodeNamesIfAvailable()));
      }
      response.getWarningsList().forEach(output::warn);
      if (response.getCutOff() > 0) {
        output.warn(
            "the drain has left "
                + TerminalText.count(response.getCutOff(), "route")
                + " with no path");
      }
    }
    return ExitStatus.DONE;
  }

  private void print(DrainResponse response, PathText text) {
    new ImpactPrinter(output, text)
        .printChanges(response.getChangesList(), response.getPoliciesList());
    response
        .getDrainsList()
        .forEach(
            drain ->
                output.line(
                    DrainMessages.toDrain(drain).subject()
                        + " "
                        + DrainMessages.toDrain(drain).describe()));
    if (!response.hasMoved()) {
      return;
    }
    boolean allListed = response.getChangesCount() == response.getMoved() + response.getCutOff();
    output.line(
        "%s moved and %d cut off, in generation %d%s"
            .formatted(
                TerminalText.count(response.getMoved(), "route"),
                response.getCutOff(),
                response.getGeneration(),
                allListed ? "" : "; only the first are listed"));
  }
}
