package io.altpath.daemon.files.topology;

import io.altpath.daemon.files.frr.TeDatabase;
import io.altpath.daemon.files.graph.GraphFormat;
import io.altpath.daemon.files.lsdb.SavedReplies;
import io.altpath.daemon.support.input.BadInputException;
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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A topology file that has been read.
 *
 * @param topology resolved
 * @param warnings one line for each kind of thing defaulted, clamped or dropped
 * @param asVersion1 reads it again as release 1.0 did, if that may differ, to recognise a state
 *     that it saved
 */
public record TopologyFile(
    Topology topology, List<String> warnings, Supplier<Optional<Topology>> asVersion1) {
  /** A smaller file fits in a small heap whatever it holds. */
  private static final long COUNT_FIRST_ABOVE_BYTES = 2 << 20;

  /** Stands for a file that holds a resolved topology. */
  public static TopologyFile of(Topology resolved) {
    return new TopologyFile(resolved, List.of(), Optional::empty);
  }

  /** Reads a file of any supported format, or standard input for "-". */
  public static TopologyFile read(Path path, ReadOptions options) {
    return read(TextFile.of(path), options);
  }

  public static TopologyFile read(TextFile file, ReadOptions options) {
    TopologyFormat format = TopologyFormat.of(file, options.columns());
    TopologyCollector collector = TopologyCollector.full();
    if (format == TopologyFormat.GRAPH) {
      GraphTopology.read(graphFormat(file), file, collector, options);
    } else {
      Consumer<TopologyCollector> reader = reader(format, file, options);
      if (file.sizeBytes() > COUNT_FIRST_ABOVE_BYTES) {
        reader.accept(TopologyCollector.countOnly());
      }
      reader.accept(collector);
    }
    Warnings warnings = collector.warnings();
    if (format != TopologyFormat.REPETITA && options.delayUnit() != null) {
      warnings.add("--delay-unit is ignored: it applies to REPETITA files only");
    }
    if (format != TopologyFormat.GRAPH
        && format != TopologyFormat.TABLE
        && !options.columns().isEmpty()) {
      warnings.add("--column is ignored: this format fixes the names of its fields");
    }
    LinkDefaults.apply(collector, options, format == TopologyFormat.NATIVE);
    try {
      Topology topology =
          collector.resolve(
              format != TopologyFormat.FRR && format != TopologyFormat.LSDB && file.startsAsJson());
      if (topology.getLinksCount() == 0) {
        noLinks(format, file, warnings);
      } else if (collector.nodes().isEmpty()) {
        warnOfSimilarNodeIds(topology, warnings);
      }
      return new TopologyFile(
          topology,
          Stream.concat(file.warnings().stream(), warnings.lines().stream()).toList(),
          () -> readAsVersion1(format, file, options));
    } catch (BadInputException e) {
      throw e.at(file.name());
    }
  }

  /** Other formats are read as they were, and release 1.0 took no choice of columns. */
  private static Optional<Topology> readAsVersion1(
      TopologyFormat format, TextFile file, ReadOptions options) {
    if (format == TopologyFormat.NATIVE
        || format == TopologyFormat.REPETITA
        || !options.columns().isEmpty()) {
      return Optional.empty();
    }
    TopologyCollector collector = TopologyCollector.full();
    try {
      switch (format) {
        case GRAPH -> Version1Reader.readGraph(graphFormat(file), file, collector);
        case FRR -> Version1Reader.readFrr(file, collector);
        default -> Version1Reader.readTable(file, collector);
      }
      LinkDefaults.apply(collector, options, false);
      return Optional.of(collector.resolve(false));
    } catch (BadInputException refusedThen) {
      return Optional.empty();
    }
  }

  private static GraphFormat graphFormat(TextFile file) {
    return file.startsAsJson()
        ? GraphFormat.JSON
        : Objects.requireNonNull(GraphFormat.ofText(file));
  }

  /** A daemon may start from a file of nodes alone, in the formats that it always could. */
  private static void noLinks(TopologyFormat format, TextFile file, Warnings warnings) {
    if (format == TopologyFormat.GRAPH
        && !Set.of(GraphFormat.GRAPHML, GraphFormat.JSON).contains(graphFormat(file))) {
      throw new BadInputException(
          "the file has no links; if it holds demands, give it as --traffic");
    }
    warnings.add("the file has no links");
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

  private static Consumer<TopologyCollector> reader(
      TopologyFormat format, TextFile file, ReadOptions options) {
    return switch (format) {
      case NATIVE -> collector -> NativeJson.read(file, collector);
      case FRR -> collector -> addAll(TeDatabase.read(file, collector.warnings()), collector);
      case LSDB -> collector -> addAll(SavedReplies.read(file, collector.warnings()), collector);
      case REPETITA -> collector -> Repetita.read(file, collector, options);
      default -> new LinkTable(file, options)::read;
    };
  }

  private static void addAll(Topology topology, TopologyCollector collector) {
    topology.getNodesList().forEach(node -> collector.add(1, node));
    topology.getLinksList().forEach(link -> collector.add(1, link));
  }
}
