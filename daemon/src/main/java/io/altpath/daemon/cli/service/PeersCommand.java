package io.altpath.daemon.cli.service;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.protobuf.Timestamp;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.LspStatus;
import io.altpath.v1.PeerStatus;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.PeersResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "peers",
    header = "Show the sessions with routers, and the paths that they have asked for.",
    footerHeading = "%nExamples:%n",
    footer = {"  altpath peers", "  altpath peers edge1 --json"})
public final class PeersCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "One peer. Default: all.")
  String name = "";

  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    PeersResponse.Builder whole = PeersResponse.newBuilder();
    try (DaemonClient client = server.connect()) {
      PeersRequest request = PeersRequest.newBuilder().setName(name).build();
      client.stream(stub -> stub.peers(request)).forEachRemaining(whole::mergeFrom);
    }
    if (output.isJson()) {
      output.json(whole);
    } else if (whole.getPeersCount() == 0) {
      output.line("no peer is configured");
    } else {
      printPeers(whole.getPeersList());
      if (whole.getPathsCount() > 0) {
        output.line("");
        printPaths(whole.getPathsList());
      }
    }
    return ExitStatus.DONE;
  }

  private void printPeers(List<PeerStatus> peers) {
    try (TextTable table = output.table("PEER", "PROTOCOL", "ADDRESS", "STATE", "SINCE", "NOTES")) {
      for (PeerStatus peer : peers) {
        table.row(
            peer.getName(),
            peer.getProtocol(),
            peer.getAddress() + (peer.getTcpMd5() ? " (MD5)" : ""),
            peer.getState(),
            time(peer.getSince()),
            peer.getSummary());
        if (!peer.getLastError().isEmpty()) {
          table.row("", "last error: " + peer.getLastError());
        }
      }
    }
  }

  private void printPaths(List<LspStatus> paths) {
    try (TextTable table = output.table("PATH", "FROM", "TO", "STATE", "CHANGED", "LABELS")) {
      for (LspStatus path : paths) {
        table.row(
            path.getPeer() + "/" + path.getName(),
            path.getFrom(),
            path.getTo(),
            path.getState(),
            time(path.getChanged())
                + (path.getCause().isEmpty() ? "" : " (" + path.getCause() + ")"),
            Joiner.on(' ').join(path.getLabelsList()));
        if (!path.getState().equals("not-delegated")) {
          table.row("", describe(path.getConstraints()));
        }
        if (path.getLinksCount() > 0) {
          table.row(
              "",
              "over "
                  + String.join(", ", path.getLinksList())
                  + "; "
                  + TerminalText.count(path.getBackups(), "backup")
                  + (path.getSearching() ? " so far" : ""));
        }
        if (!path.getReason().isEmpty()) {
          table.row("", path.getReason());
        }
      }
    }
  }

  private static String describe(LspStatus.Constraints wanted) {
    List<String> parts = new ArrayList<>(List.of("least " + wanted.getObjective()));
    if (wanted.getBandwidthMbps() > 0) {
      parts.add(TerminalText.number(wanted.getBandwidthMbps()) + " Mb/s");
    }
    new TreeMap<>(wanted.getBoundsMap())
        .forEach(
            (metric, bound) ->
                parts.add(
                    metric
                        + " <= "
                        + TerminalText.number(bound)
                        + (metric.equals("delay") ? " ms" : "")));
    parts.add("segments <= " + wanted.getMaxSegments());
    ImmutableMap.of(
            "any of groups ", wanted.getIncludeAnyList(),
            "all of groups ", wanted.getIncludeAllList(),
            "none of groups ", wanted.getExcludeAnyList(),
            "not honoured: ", wanted.getUnsupportedList())
        .forEach(
            (heading, items) -> {
              if (!items.isEmpty()) {
                parts.add(heading + String.join(", ", items));
              }
            });
    return String.join("; ", parts);
  }

  private static String time(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds()).toString();
  }
}
