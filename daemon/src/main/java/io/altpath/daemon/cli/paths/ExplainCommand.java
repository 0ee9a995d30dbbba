package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.api.messages.ExplainMessages;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.explain.Explainer;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.solver.Solver;
import io.altpath.v1.ExplainRequest;
import io.altpath.v1.ExplainResponse;
import io.altpath.v1.ExplainResponse.Alternative;
import io.altpath.v1.RoutesRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    header = "Say why the path in use is first, and what keeps another out.",
    description =
        "Without --path it explains the cheapest path by the class's cost, and the shortest by IGP metric.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath explain --to Vienna --class voice",
      "  altpath explain --topology links.csv --from a --to c --max-delay 5 --path ab,bc"
    })
public final class ExplainCommand extends PathCommand {
  @Option(
      names = "--to",
      order = 2,
      required = true,
      paramLabel = "NODE",
      description = "The destination.")
  String to = "";

  @Option(
      names = "--path",
      order = 3,
      split = ",",
      paramLabel = "LINK",
      description = "The links of a path to explain, from the source on.")
  List<String> links = new ArrayList<>();

  @Override
  public List<String> ineffectiveFlags() {
    return List.of("--paths", "--protect");
  }

  @Override
  String to() {
    return to;
  }

  @Override
  boolean isSplit() {
    return false;
  }

  @Override
  int runOnFile(FileQuery query) {
    Snapshot snapshot = new Snapshot(query.input().state());
    Solver solver = new Solver();
    var route =
        solver.route(snapshot.network(), query.trafficClass(), query.source(), query.destination());
    SelectedPath first =
        route.paths().isEmpty()
            ? SelectedPath.none(route.noPath())
            : SelectedPath.listed(route.paths().get(0), null, 0);
    LookupResult answer =
        new LookupResult(first, snapshot.state(), query.namedClass(), false, List.of());
    Explainer explainer =
        new Explainer(
            snapshot,
            query.source(),
            query.destination(),
            answer,
            Explainer.Stability.NONE,
            solver);
    return print(ExplainMessages.toMessage(explainer.explain(links)), query.text());
  }

  @Override
  int runOnDaemon(DaemonClient client, RoutesRequest request) {
    if (request.hasTrafficClass()) {
      throw new BadInputException(
          "a daemon explains its own classes: give --class, or --topology with these flags");
    }
    ExplainRequest question =
        ExplainRequest.newBuilder()
            .setFrom(request.getFrom())
            .setTo(to)
            .setClassName(request.getClassName())
            .addAllPath(links)
            .build();
    return print(client.call(stub -> stub.explain(question)), text(client));
  }

  private int print(ExplainResponse explanation, PathText text) {
    if (output.isJson()) {
      output.json(explanation);
    } else {
      try (TextTable table = output.table("", "")) {
        if (explanation.hasNoPath()) {
          table.row("in use", PathText.noPath(explanation.getNoPath()));
        } else {
          table.row("in use", text.nodes(explanation.getPath()));
          table.row("", explanation.getReason().getMessage());
        }
        for (Alternative other : explanation.getAlternativesList()) {
          boolean isInUse = other.getReasonsCount() == 0;
          table.row(
              other.getRole(),
              isInUse
                  ? "is the path in use"
                  : text.distinguishing(List.of(explanation.getPath()), other.getPath()));
          other.getReasonsList().forEach(reason -> table.row("", reason.getMessage()));
        }
      }
    }
    return explanation.hasNoPath() ? ExitStatus.NO_PATH : ExitStatus.DONE;
  }
}
