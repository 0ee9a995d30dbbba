package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "watch",
    header = "Follow route changes as they happen.",
    description =
        "Lists the path in use for each precomputed route, then each change, until interrupted."
            + " With --json each line is one object.",
    footerHeading = "%nExamples:%n",
    footer = {"  altpath watch --to Vienna", "  altpath watch --class voice --json"})
public final class WatchCommand implements Callable<Integer> {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");

  @Option(names = "--from", paramLabel = "NODE", description = "Only routes from this source.")
  String from = "";

  @Option(names = "--to", paramLabel = "NODE", description = "Only routes to this destination.")
  String to = "";

  @Option(names = "--class", paramLabel = "NAME", description = "Only routes of this class.")
  String className = "";

  @Mixin Output output;
  @Mixin ServerOptions server;

  private final Map<List<String>, String> lastShown = new HashMap<>();

  @Override
  public Integer call() {
    WatchRequest request =
        WatchRequest.newBuilder().setFrom(from).setTo(to).setClassName(className).build();
    try (DaemonClient client = server.connect()) {
      PathText text = new PathText(client.nodeNames());
      Iterator<WatchResponse> responses = client.stream(stub -> stub.watch(request));
      while (responses.hasNext()) {
        WatchResponse response = responses.next();
        if (output.isJson()) {
          response.getChangesList().forEach(output::jsonLine);
        } else {
          tabulate(response, text);
        }
        output.out().flush();
        if (response.getSynced()) {
          output.note("up to date, and watching for changes");
        }
      }
    }
    output.note("the daemon has stopped");
    return ExitStatus.UNAVAILABLE;
  }

  private void tabulate(WatchResponse response, PathText text) {
    String time = TIME.format(LocalTime.now(ZoneId.systemDefault()));
    try (TextTable table = output.table("", "", "", "")) {
      for (RouteChange change : response.getChangesList()) {
        String line = change.hasAnswer() ? describe(change.getAnswer(), text) : "gone";
        List<String> route = List.of(change.getFrom(), change.getTo(), change.getClassName());
        // A change of figures or labels alone would only repeat a line.
        String shown =
            line
                + change.getAnswer().getPath().getLinksList()
                + change.getAnswer().getSecondPath().getLinksList();
        if (!shown.equals(lastShown.put(route, shown))) {
          table.row(
              time,
              change.getClassName(),
              text.node(change.getFrom()) + " to " + text.node(change.getTo()),
              line);
        }
      }
    }
  }

  private static String describe(LookupResponse answer, PathText text) {
    if (answer.hasNoPath()) {
      return PathText.noPath(answer.getNoPath());
    }
    return text.nodes(answer.getPath())
        + (answer.hasSecondPath() ? " and " + text.nodes(answer.getSecondPath()) : "")
        + (answer.getDegraded() ? ", degraded" : "")
        + " ("
        + PathText.origin(answer)
        + ")";
  }
}
