package io.altpath.daemon.cli.reservations;

import com.google.common.collect.Iterators;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.ReservationStatus;
import io.altpath.v1.ReservationsRequest;
import java.time.Instant;
import java.util.Iterator;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "reservations",
    header = "List the reservations, oldest first.",
    footerHeading = "%nExamples:%n",
    footer = "  altpath reservations --json")
public final class ReservationsCommand implements Callable<Integer> {
  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    try (DaemonClient client = server.connect()) {
      Iterator<ReservationStatus> all =
          Iterators.concat(
              Iterators.transform(
                  client.stream(
                      stub -> stub.reservations(ReservationsRequest.getDefaultInstance())),
                  part -> part.getReservationsList().iterator()));
      if (output.isJson()) {
        output.jsonList("reservations", all);
      } else {
        tabulate(all, new PathText(client.nodeNames()));
      }
    }
    return ExitStatus.DONE;
  }

  private void tabulate(Iterator<ReservationStatus> all, PathText text) {
    try (TextTable table = output.table("ID", "CLASS", ">Mb/s", "UNTIL", "PATH")) {
      all.forEachRemaining(
          each ->
              table.row(
                  each.getId(),
                  each.getClassName(),
                  each.getBandwidthMbps(),
                  each.hasUntil()
                      ? Instant.ofEpochSecond(each.getUntil().getSeconds()).toString()
                      : "-",
                  each.getStranded()
                      ? "stranded, from "
                          + text.node(each.getFrom())
                          + " to "
                          + text.node(each.getTo())
                      : text.nodes(each.getPath())));
    }
  }
}
