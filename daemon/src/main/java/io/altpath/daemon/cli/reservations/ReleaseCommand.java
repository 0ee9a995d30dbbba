package io.altpath.daemon.cli.reservations;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.v1.ReleaseRequest;
import io.altpath.v1.ReleaseResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "release",
    header = "End reservations.",
    description = "One that is not held draws a warning, since its lease may have just ended.",
    footerHeading = "%nExamples:%n",
    footer = "  altpath release backup-7")
public final class ReleaseCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "ID", description = "The reservations.")
  List<String> ids = new ArrayList<>();

  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    try (DaemonClient client = server.connect()) {
      ReleaseResponse answer =
          client.call(stub -> stub.release(ReleaseRequest.newBuilder().addAllIds(ids).build()));
      if (output.isJson()) {
        output.json(answer);
      } else {
        output.line(
            TerminalText.count(
                    (long) Set.copyOf(ids).size() - answer.getUnknownIdsCount(), "reservation")
                + " released");
      }
      answer
          .getUnknownIdsList()
          .forEach(id -> output.warn("no reservation has the id " + SafeText.quote(id)));
    }
    return ExitStatus.DONE;
  }
}
