package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.FailureOptions;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "lookup",
    header = "Ask the daemon for the path to use now.",
    description =
        "The answer is the first listed path that is up and within the class's bounds. Failures"
            + " named here affect this answer alone.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath lookup --from Lisbon --to Vienna --class voice",
      "  altpath lookup --to Vienna --failed-node Madrid"
    })
public final class LookupCommand implements Callable<Integer> {
  @Option(
      names = "--from",
      paramLabel = "NODE",
      description = "The source, by id or name. Default: the daemon's own.")
  String from = "";

  @Option(names = "--to", required = true, paramLabel = "NODE", description = "The destination.")
  String to = "";

  @Option(names = "--class", paramLabel = "NAME", description = "A configured class.")
  String className = "";

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description =
          "Follow the network-wide plan for this service. The class still bounds the planned paths,"
              + " and is the fallback.")
  String service = "";

  @Mixin FailureOptions failures;
  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    LookupRequest request =
        LookupRequest.newBuilder()
            .setFrom(from)
            .setTo(to)
            .setClassName(className)
            .setService(service)
            .addAllFailedLinks(failures.links)
            .addAllFailedNodes(failures.nodes)
            .addAllFailedSrlgs(failures.srlgs)
            .build();
    try (DaemonClient client = server.connect()) {
      LookupResponse answer = client.call(stub -> stub.lookup(request));
      answer.getWarningsList().forEach(output::warn);
      if (output.isJson()) {
        output.json(answer);
      } else if (answer.hasNoPath()) {
        output.line(PathText.noPath(answer.getNoPath()));
      } else {
        tabulate(answer, new PathText(client.nodeNames()));
      }
      return answer.hasNoPath() ? ExitStatus.NO_PATH : ExitStatus.DONE;
    }
  }

  private void tabulate(LookupResponse answer, PathText text) {
    try (TextTable table = output.table("", "")) {
      List<Path> paths =
          answer.hasSecondPath()
              ? List.of(answer.getPath(), answer.getSecondPath())
              : List.of(answer.getPath());
      for (int i = 0; i < paths.size(); i++) {
        Path path = paths.get(i);
        table.row("path", text.nodes(path));
        table.row("links", PathText.links(path));
        table.row("figures", figures(path));
        if (i < answer.getSharesMbpsCount()) {
          table.row("share", TerminalText.number(answer.getSharesMbps(i)) + " Mb/s");
        }
        addIfAny(table, "next hop", path.getNextHopsList());
        addIfAny(
            table,
            "segment list",
            path.getSegmentsCount() == 0 ? List.of() : List.of(text.segments(path)));
        addIfAny(table, "labels", path.getLabelsList());
        addIfAny(table, "segments", path.getSrv6SidsList());
      }
      if (answer.getDegraded()) {
        table.row("degraded", "the shares add up to less than the class needs");
      }
      table.row("choice", PathText.origin(answer) + ", in generation " + answer.getGeneration());
    }
  }

  private static String figures(Path path) {
    return "cost %s, %s, %s%s Mb/s available"
        .formatted(
            TerminalText.number(path.getCost()),
            TerminalText.count(path.getHops(), "hop"),
            path.hasDelayMs() ? PathText.delay(path) + " ms, " : "",
            TerminalText.number(path.getBandwidthMbps()));
  }

  private static void addIfAny(TextTable table, String name, List<?> values) {
    if (!values.isEmpty()) {
      table.row(name, String.join(" ", values.stream().map(String::valueOf).toList()));
    }
  }
}
