package io.altpath.daemon.cli.operations;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.daemon.schema.TimeMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.v1.Event;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.EventsResponse;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "events",
    header = "Show what has happened, and why.",
    description =
        "Lists failures, returns, hold-downs, drains, moves of policies, states of feeds and peers, and"
            + " reloads, oldest first. The daemon keeps the most recent since it started.",
    footerHeading = "%nExamples:%n",
    footer = {"  altpath events --since 8h", "  altpath events --subject lis-mad --follow"})
public final class EventsCommand implements Callable<Integer> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS");

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only those of this link, node, policy, feed or peer. Repeatable.")
  List<String> subjects = new ArrayList<>();

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "Only from this time on: 8h for so long ago, or 2030-01-31T22:00.")
  String since = "";

  @Option(names = "--until", paramLabel = "TIME", description = "Only up to this time.")
  String until = "";

  @Option(
      names = "--follow",
      description = "Go on with each new event. With --json each line is then one object.")
  boolean follow;

  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    EventsRequest.Builder request =
        EventsRequest.newBuilder().addAllSubjects(subjects).setFollow(follow);
    if (!since.isEmpty()) {
      request.setSince(TimeMessages.toMessage(time("--since", since)));
    }
    if (!until.isEmpty()) {
      request.setUntil(TimeMessages.toMessage(time("--until", until)));
    }
    try (DaemonClient client = server.connect()) {
      Iterator<EventsResponse> parts = client.stream(stub -> stub.events(request.build()));
      if (follow) {
        parts.forEachRemaining(this::print);
        output.note("the daemon has stopped");
        return ExitStatus.UNAVAILABLE;
      }
      EventsResponse.Builder all = EventsResponse.newBuilder();
      parts.forEachRemaining(all::mergeFrom);
      print(all.build());
    }
    return ExitStatus.DONE;
  }

  private void print(EventsResponse events) {
    if (output.isJson()) {
      output.jsonInFull(events, follow);
    } else {
      try (TextTable table = output.table("", "", "")) {
        for (Event event : events.getEventsList()) {
          String time =
              TIME.format(TimeMessages.toInstant(event.getTime()).atZone(ZoneId.systemDefault()));
          table.row(time, event.getKind(), event.getMessage() + " (" + event.getCause() + ")");
        }
      }
    }
    output.out().flush();
  }

  /** A time with no offset is local. */
  private static Instant time(String flag, String text) {
    try {
      if (!text.matches("\\d{4}-.*")) {
        return Instant.now().minus(Quantity.duration(text));
      }
      String iso = text.replace(' ', 'T');
      return iso.matches(".*T.*[-+Z].*")
          ? OffsetDateTime.parse(iso).toInstant()
          : (iso.contains("T") ? LocalDateTime.parse(iso) : LocalDate.parse(iso).atStartOfDay())
              .atZone(ZoneId.systemDefault())
              .toInstant();
    } catch (DateTimeParseException | BadInputException e) {
      throw new BadInputException(
          flag + ": " + SafeText.quote(text) + " is neither like 8h nor like 2030-01-31T22:00", e);
    }
  }
}
