package io.altpath.daemon.cli.network;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.FileOptions;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.daemon.files.topology.NativeJson;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Units;
import io.altpath.v1.MeasurementStatus;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "topology",
    header = "Show a topology file, or the daemon's view; convert it with --json.",
    description =
        "Reads native JSON, tables of links, GraphML, GML, NetworkX JSON, SNDlib, REPETITA and"
            + " FRR's saved databases. Where a link's directions differ, a cell shows forward/back.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath topology links.csv",
      "  altpath topology map.graphml --default-capacity 10G --json > map.json"
    })
public final class TopologyCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The file, or - for standard input. Default: ask the daemon.")
  @Nullable Path file;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Show the topology that this configuration names, read as it says.")
  @Nullable Path config;

  @Mixin FileOptions files;
  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    Topology topology = read();
    if (output.isJson()) {
      NativeJson.write(topology, output.out());
      return ExitStatus.DONE;
    }
    output.line(
        TerminalText.count(topology.getNodesCount(), "node")
            + ", "
            + TerminalText.count(topology.getLinksCount(), "link"));
    printNodes(topology);
    printLinks(topology);
    printMeasurements(topology);
    return ExitStatus.DONE;
  }

  private Topology read() {
    if (file == null && config == null) {
      files.warnUnused("a file");
      try (DaemonClient client = server.connect()) {
        return client.topology();
      }
    }
    server.refuseBeside("a file");
    return files.read(file, config);
  }

  private void printNodes(Topology topology) {
    Multiset<String> ends = HashMultiset.create();
    topology.getLinksList().forEach(link -> ends.addAll(List.of(link.getFrom(), link.getTo())));
    output.line("");
    try (TextTable table = output.table("NODE", "NAME", ">LINKS", "STATE")) {
      for (Node node : topology.getNodesList()) {
        String state = node.getDown() ? "down" : node.getOverloaded() ? "overloaded" : "up";
        table.row(
            node.getId(),
            node.getName(),
            ends.count(node.getId()),
            withDrain(state, node.getDrained()));
      }
    }
  }

  private void printLinks(Topology topology) {
    NodeNames names = NodeMessages.names(topology.getNodesList());
    output.line("");
    try (TextTable table =
        output.table(
            "LINK",
            "FROM",
            "TO",
            ">CAPACITY Mb/s",
            ">AVAILABLE Mb/s",
            ">DELAY ms",
            ">METRIC",
            "STATE",
            "NOTES")) {
      for (LinkRecord record : TopologyMessages.toRecord(topology).links()) {
        // To the solver a drained link is down, which would hide whether it really is.
        Link link = record.withDrained(false).toSolver();
        table.row(
            link.id(),
            names.label(link.from()),
            names.label(link.to()),
            perDirection(
                link, direction -> TerminalText.number(Units.mbps(direction.capacityBps()))),
            perDirection(
                link, direction -> TerminalText.number(Units.mbps(direction.availableBps()))),
            perDirection(
                link,
                direction ->
                    direction.delayNs() == ArcState.UNKNOWN_DELAY
                        ? "?"
                        : TerminalText.number(Units.ms(direction.delayNs()))),
            perDirection(link, direction -> Long.toString(direction.metric())),
            withDrain(
                perDirection(link, direction -> direction.down() ? "down" : "up"),
                record.drained()),
            notes(link));
      }
    }
  }

  private void printMeasurements(Topology topology) {
    List<MeasurementStatus> all =
        topology.getLinksList().stream()
            .filter(link -> link.hasMeasurement())
            .map(link -> link.getMeasurement())
            .toList();
    if (all.isEmpty()) {
      return;
    }
    output.line("");
    try (TextTable table =
        output.table(
            "MEASURED",
            ">DELAY ms",
            ">LOSS %",
            ">LOAD Mb/s",
            ">RATE Mb/s",
            "CAPACITY",
            "AVAILABLE",
            "DELAY")) {
      for (MeasurementStatus each : all) {
        table.row(
            each.getLink(),
            each.hasDelayMs() ? TerminalText.number(each.getDelayMs()) : "?",
            each.hasLossRatio() ? TerminalText.number(100 * each.getLossRatio()) : "?",
            each.hasLoadMbps() ? TerminalText.number(each.getLoadMbps()) : "?",
            each.hasRateMbps() ? TerminalText.number(each.getRateMbps()) : "?",
            each.getCapacityOrigin(),
            each.getAvailableOrigin(),
            each.getDelayOrigin());
      }
    }
  }

  private static String withDrain(String state, boolean drained) {
    return drained ? state + ", drained" : state;
  }

  private static String notes(Link link) {
    List<String> notes = new ArrayList<>();
    if (link.reverse() == null) {
      notes.add("one way");
    }
    if (!link.srlgs().isEmpty()) {
      notes.add(
          "SRLG " + String.join(",", Lists.transform(link.srlgs(), Integer::toUnsignedString)));
    }
    String groups =
        perDirection(
            link, direction -> String.join(",", direction.groups().stream().sorted().toList()));
    if (!groups.isEmpty()) {
      notes.add("group " + groups);
    }
    return String.join("; ", notes);
  }

  private static String perDirection(Link link, Function<ArcState, String> cell) {
    ArcState reverse = link.reverse();
    String forward = cell.apply(link.forward());
    String back = reverse == null ? forward : cell.apply(reverse);
    return back.equals(forward) ? forward : forward + "/" + back;
  }
}
