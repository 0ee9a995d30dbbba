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
  private static final long CENSUS_BYTES = 2 << 20;

  /** Reads a file of any supported format, or standard input for "-". */
  public static TopologyFile read(Path path, ReadOptions options) {
    return read(TextFile.of(path), options);
  }

  public static TopologyFile read(TextFile file, ReadOptions options) {
    TopologyFormat format = TopologyFormat.of(file);
    if (file.sizeBytes() > CENSUS_BYTES) {
      fill(TopologyCollector.census(), format, file, options);
    }
    TopologyCollector draft = TopologyCollector.full();
    fill(draft, format, file, options);
    if (format == TopologyFormat.GRAPHML || format == TopologyFormat.NODE_LINK) {
      LinkDefaults.estimateDelays(draft);
    }
    if (format != TopologyFormat.REPETITA && options.delayUnit() != null) {
      draft.warnings().add("--delay-unit is ignored: it applies to REPETITA files only");
    }
    LinkDefaults.apply(draft, options, format == TopologyFormat.NATIVE);
    try {
      Topology topology =
          draft.resolve(format == TopologyFormat.NATIVE || format == TopologyFormat.NODE_LINK);
      if (topology.getLinksCount() == 0) {
        draft.warnings().add("the file has no links");
      } else if (draft.nodes().isEmpty()) {
        warnOfLookalikes(topology, draft.warnings());
      }
      var warnings = Stream.concat(file.warnings().stream(), draft.warnings().lines().stream());
      return new TopologyFile(topology, warnings.toList());
    } catch (BadInputException e) {
      throw e.at(file.name());
    }
  }

  /** Where links declare the nodes, a slip in typing one makes a second node. */
  private static void warnOfLookalikes(Topology topology, Warnings warnings) {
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

  private static void fill(
      TopologyCollector draft, TopologyFormat format, TextFile file, ReadOptions options) {
    switch (format) {
      case NATIVE -> NativeJson.read(file, draft);
      case FRR -> readFrr(file, draft);
      case NODE_LINK -> NodeLinkJson.read(file, draft);
      case GRAPHML -> GraphMl.read(file, draft);
      case REPETITA -> Repetita.read(file, draft, options);
      case CSV -> readLinkList(file, draft);
    }
  }

  private static void readFrr(TextFile file, TopologyCollector draft) {
    Topology topology = TeDatabase.read(file, draft.warnings());
    topology.getNodesList().forEach(node -> draft.add(1, node));
    topology.getLinksList().forEach(link -> draft.add(1, link));
  }

  private static void readLinkList(TextFile file, TopologyCollector draft) {
    var table =
        CsvTable.find(
            file, List.of(AttributeNames.FROM, AttributeNames.TO), AttributeNames.CSV_COLUMNS);
    if (table == null) {
      throw file.notA(
          "topology", "JSON, GraphML, a REPETITA graph, or CSV with the columns from and to");
    }
    table.forEach(
        draft.warnings(),
        row -> {
          String from = row.text(AttributeNames.FROM);
          String to = row.text(AttributeNames.TO);
          draft.add(row.line(), draft.link(from, to, row).build());
        });
  }
}
