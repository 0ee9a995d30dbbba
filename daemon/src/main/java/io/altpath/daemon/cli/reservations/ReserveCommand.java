package io.altpath.daemon.cli.reservations;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.FlagConverters;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reserve",
    header = "Book bandwidth on a path, if there is room.",
    description =
        "Exits with 1 if the call is blocked. The same id and terms renew its lease. Other terms replace"
            + " it, or leave it as it was.",
    footerHeading = "%nExamples:%n",
    footer = "  altpath reserve backup-7 --to Vienna --bandwidth 2G --lease 1h")
public final class ReserveCommand implements Callable<Integer> {
  @Parameters(paramLabel = "ID", description = "A name of your choice for the reservation.")
  String id = "";

  @Option(
      names = "--from",
      paramLabel = "NODE",
      description = "The source, by id or name. Default: the daemon's own.")
  String from = "";

  @Option(names = "--to", required = true, paramLabel = "NODE", description = "The destination.")
  String to = "";

  @Option(
      names = "--bandwidth",
      required = true,
      paramLabel = "MBPS",
      converter = FlagConverters.Bandwidth.class,
      description = "In Mb/s, or as 10G.")
  double mbps;

  @Option(names = "--class", paramLabel = "NAME", description = "A configured class.")
  String className = "";

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description = "Follow the network-wide plan for this service.")
  String service = "";

  @Option(
      names = "--lease",
      paramLabel = "TIME",
      converter = FlagConverters.Term.class,
      description = "End it after this long unless it is renewed, such as 10m. Default: never.")
  @Nullable Duration lease;

  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    ReserveRequest.Builder request =
        ReserveRequest.newBuilder()
            .setId(id)
            .setFrom(from)
            .setTo(to)
            .setBandwidthMbps(mbps)
            .setClassName(className)
            .setService(service);
    if (lease != null) {
      request.setLeaseSeconds(lease.toMillis() / 1000.0);
    }
    try (DaemonClient client = server.connect()) {
      ReserveResponse answer = client.call(stub -> stub.reserve(request.build()));
      if (output.isJson()) {
        output.json(answer);
      } else if (answer.hasNoPath()) {
        output.line("blocked: " + answer.getNoPath().getMessage());
      } else {
        output.line(
            "%s holds %s Mb/s on %s"
                .formatted(
                    id,
                    TerminalText.number(mbps),
                    new PathText(client.nodeNamesIfAvailable()).nodes(answer.getPath())));
      }
      return answer.hasNoPath() ? ExitStatus.NO_PATH : ExitStatus.DONE;
    }
  }
}
