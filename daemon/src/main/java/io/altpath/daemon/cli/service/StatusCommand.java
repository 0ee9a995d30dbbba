package io.altpath.daemon.cli.service;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.DrainMessages;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.Counters;
import io.altpath.v1.DrainStatus;
import io.altpath.v1.MemoryStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "status",
    header = "Show the daemon's health and counters.",
    footerHeading = "%nExamples:%n",
    footer = {"  altpath status", "  altpath status --server unix:/tmp/altpath.sock --json"})
public final class StatusCommand implements Callable<Integer> {
  private static final int MAX_SOURCES_LISTED = 8;

  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    try (DaemonClient client = server.connect()) {
      StatusResponse status = client.call(stub -> stub.status(StatusRequest.getDefaultInstance()));
      if (output.isJson()) {
        output.json(status);
      } else {
        printOverview(status);
        output.line("");
        printClasses(status.getClassesList());
      }
    }
    return ExitStatus.DONE;
  }

  private void printOverview(StatusResponse status) {
    try (TextTable table = output.table("", "")) {
      table.row("altpath", status.getVersion() + ", up " + time(status.getUptimeSeconds()));
      table.row(
          "network",
          "%s (%d down), %s (%d down), %d held down, generation %d"
              .formatted(
                  TerminalText.count(status.getNodes(), "node"),
                  status.getNodesDown(),
                  TerminalText.count(status.getLinks(), "link"),
                  status.getLinksDown(),
                  status.getHeldDown(),
                  status.getGeneration()));
      table.row("sources", sources(status.getSourcesList()));
      addCounters(table, status);
      if (status.hasMemory()) {
        table.row("memory", memory(status.getMemory()));
      }
      if (status.getReservations() > 0 || status.getCounters().getBlockedReservations() > 0) {
        table.row(
            "calls",
            "%d reserved, %d of them stranded; %d blocked"
                .formatted(
                    status.getReservations(),
                    status.getReservationsStranded(),
                    status.getCounters().getBlockedReservations()));
      }
      for (DrainStatus message : status.getDrainsList()) {
        Drain drain = DrainMessages.toDrain(message);
        table.row("drain", drain.subject() + " " + drain.describe() + " (" + drain.by() + ")");
      }
      for (PartStatus part : status.getPartsList()) {
        table.row(part.getName(), part.getSummary());
        part.getProblemsList().forEach(problem -> table.row("", "problem: " + problem));
      }
    }
  }

  private static void addCounters(TextTable table, StatusResponse status) {
    Counters counters = status.getCounters();
    table.row(
        "lookups",
        "%d: %d failed over, %d searched for, %d with no path"
            .formatted(
                counters.getLookups(),
                counters.getFailovers(),
                counters.getComputedLookups(),
                counters.getNoPathLookups()));
    table.row(
        "updates",
        "%d applied, %d stale, %d refused, %d waiting"
            .formatted(
                counters.getUpdates(),
                counters.getStaleUpdates(),
                counters.getRefusedUpdates(),
                status.getQueueDepth()));
    table.row(
        "tables",
        "%d computed in %s, updating period %s"
            .formatted(
                counters.getRecomputes(),
                time(counters.getRecomputeSeconds()),
                time(status.getPeriodSeconds())));
    table.row(
        "clients",
        "%d watching, %d turned away at a limit"
            .formatted(status.getWatchers(), counters.getRefusedCalls()));
  }

  private void printClasses(List<ClassStatus> classes) {
    try (TextTable table =
        output.table(
            "CLASS", ">ROUTES", ">NO PATH", ">UNPROTECTED", ">TRUNCATED", ">TOOK", "AGE")) {
      for (ClassStatus one : classes) {
        boolean isRanked = one.getKind().equals(EnumWords.of(ClassKind.RANKED));
        table.row(
            one.getName() + (isRanked ? "" : " (" + one.getKind() + ")"),
            one.getRoutes(),
            one.getNoPath(),
            one.getUnprotected(),
            one.getTruncated(),
            time(one.getComputeSeconds()),
            time(one.getAgeSeconds()) + (one.getOutdated() ? ", outdated" : ""));
      }
    }
  }

  private static String memory(MemoryStatus account) {
    String uses =
        new TreeMap<>(account.getReservedBytesMap())
            .entrySet().stream()
                .map(use -> use.getKey() + " " + mebibytes(use.getValue()))
                .collect(Collectors.joining(", "));
    return "%s, of %s MiB".formatted(uses, mebibytes(account.getLimitBytes()));
  }

  private static String mebibytes(long bytes) {
    return "%.1f".formatted(bytes / 1024.0 / 1024);
  }

  private static String sources(List<String> ids) {
    if (ids.isEmpty()) {
      return "none, so every lookup is a search";
    }
    return ids.size() > MAX_SOURCES_LISTED ? ids.size() + " nodes" : String.join(", ", ids);
  }

  private static String time(double seconds) {
    Duration time = Duration.ofSeconds((long) seconds);
    if (time.toHours() > 0) {
      return time.toDays() > 0
          ? time.toDays() + " d " + time.toHoursPart() + " h"
          : time.toHours() + " h " + time.toMinutesPart() + " min";
    }
    if (time.toMinutes() > 0) {
      return time.toMinutes() + " min " + time.toSecondsPart() + " s";
    }
    return seconds < 1 ? "%.1f ms".formatted(seconds * 1000) : "%.1f s".formatted(seconds);
  }
}
