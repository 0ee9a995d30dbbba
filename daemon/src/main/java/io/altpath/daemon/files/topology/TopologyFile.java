package io.altpath.daemon.files.topology;

import io.altpath.daemon.files.frr.TeDatabase;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.CsvTable;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A topology file that has been read.
 *
 * @param topology resolved
 * @param warnings one line for each kind of thing defaulted, clamped or dropped
 */
public record TopologyFile(Topology topology, List<String> warnings) {
  /** A smaller file fits in a small heap whatever it holds. */
  private static final long COUNT_FIRST_ABOVE_BYTES = 2 << 20;

  /** Reads a file of any supported format, or standard input for "-". */
  public static TopologyFile read(Path path, ReadOptions options) {
    return read(TextFile.of(path), options);
  }

  public static TopologyFile read(TextFile file, ReadOptions options) {
    TopologyFormat format = TopologyFormat.of(file);
    if (file.sizeBytes() > COUNT_FIRST_ABOVE_BYTES) {
      collect(TopologyCollector.countOnly(), format, file, options);
    }
    TopologyCollector collector = TopologyCollector.full();
    collect(collector, format, file, options);
    if (format == TopologyFormat.GRAPHML || format == TopologyFormat.NODE_LINK) {
      LinkDefaults.estimateDelays(collector);
    }
    if (format != TopologyFormat.REPETITA && options.delayUnit() != null) {
      collector.warnings().add("--delay-unit is ignored: it applies to REPETITA files only");
    }
    LinkDefaults.apply(collector, options, format == TopologyFormat.NATIVE);
    try {
      Topology topology =
          collector.resolve(format == TopologyFormat.NATIVE || format == TopologyFormat.NODE_LINK);
      if (topology.getLinksCount() == 0) {
        collector.warnings().add("the file has no links");
      } else if (collector.nodes().isEmpty()) {
        warnOfSimilarNodeIds(topology, collector.warnings());
      }
      var warnings = Stream.concat(file.warnings().stream(), collector.warnings().lines().stream());
      return new TopologyFile(topology, warnings.toList());
    } catch (BadInputException e) {
      throw e.at(file.name());
    }
  }

  /** Where links declare the nodes, a slip in typing one makes a second node. */
  private static void warnOfSimilarNodeIds(Topology topology, Warnings warnings) {
    Map<String, String> ids = new HashMap<>();
    String example = null;
    for (Node node : topology.getNodesList()) {
      String folded = Normalizer.normalize(node.getId(), Form.NFKC).toLowerCase(Locale.ROOT);
      String earlier = ids.putIfAbsent(folded, node.getId());
      if (earlier != null) {
        if (example == null) {
          example = SafeText.quote(earlier) + " and " + SafeText.quote(node.getId());
        }
        warnings.count("node", "spelt almost as another, and kept apart: " + example);
      }
    }
  }

  private static void collect(
      TopologyCollector collector, TopologyFormat format, TextFile file, ReadOptions options) {
    switch (format) {
      case NATIVE -> NativeJson.read(file, collector);
      case FRR -> readFrr(file, collector);
      case NODE_LINK -> NodeLinkJson.read(file, collector);
      case GRAPHML -> GraphMl.read(file, collector);
      case REPETITA -> Repetita.read(file, collector, options);
      case CSV -> readLinkList(file, collector);
    }
  }

  private static void readFrr(TextFile file, TopologyCollector collector) {
    Topology topology = TeDatabase.read(file, collector.warnings());
    topology.getNodesList().forEach(node -> collector.add(1, node));
    topology.getLinksList().forEach(link -> collector.add(1, link));
  }

  private static void readLinkList(TextFile file, TopologyCollector collector) {
    var table =
        CsvTable.find(
            file, List.of(AttributeNames.FROM, AttributeNames.TO), AttributeNames.CSV_COLUMNS);
    if (table == null) {
      throw file.notA(
          "topology", "JSON, GraphML, a REPETITA graph, or CSV with the columns from and to");
    }
    table.forEach(
        collector.warnings(),
        row -> {
          String from = row.text(AttributeNames.FROM);
          String to = row.text(AttributeNames.TO);
          collector.add(row.line(), collector.link(from, to, row).build());
        });
  }
}
