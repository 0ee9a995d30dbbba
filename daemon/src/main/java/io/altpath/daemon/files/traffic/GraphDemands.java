package io.altpath.daemon.files.traffic;

import io.altpath.daemon.files.graph.GraphElement;
import io.altpath.daemon.files.graph.GraphFormat;
import io.altpath.daemon.files.graph.GraphSettings;
import io.altpath.daemon.files.graph.GraphVisitor;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Demand;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the demands inside a graph file. If it has none, its edges may be demands. */
final class GraphDemands implements GraphVisitor {
  private static final int MAX_NAMES = 1000;

  private final Headings headings;
  private final GraphSettings settings;
  private final Warnings warnings;
  private final ObjIntConsumer<Demand> reader;
  private final Set<String> unused = new LinkedHashSet<>();
  private boolean secondPass;
  private boolean hasDemands;

  private GraphDemands(ColumnChoices choices, Warnings warnings, ObjIntConsumer<Demand> reader) {
    this.headings = new Headings(DemandColumns.ALL, choices);
    this.settings = new GraphSettings(headings);
    this.warnings = warnings;
    this.reader = reader;
  }

  /** Passes on each demand with its line. The first pass finds the units, which may come last. */
  static void read(
      GraphFormat format,
      TextFile file,
      ColumnChoices choices,
      Warnings warnings,
      ObjIntConsumer<Demand> reader) {
    GraphDemands graph = new GraphDemands(choices, warnings, reader);
    format.read(file, graph);
    graph.secondPass = true;
    format.read(file, graph);
    if (!graph.unused.isEmpty()) {
      warnings.add("attributes of demands ignored: " + SafeText.list(graph.unused));
    }
  }

  @Override
  public boolean wantsDemands() {
    return true;
  }

  @Override
  public void graphAttribute(String name, String text) {
    if (!settings.take(name, text)
        && name.toLowerCase(Locale.ROOT).contains("unit")
        && !secondPass) {
      noteUnused(name, text);
    }
  }

  @Override
  public void demand(GraphElement element) {
    hasDemands = true;
    if (secondPass) {
      add(element, "");
    }
  }

  @Override
  public void edge(GraphElement edge) {
    if (secondPass && !hasDemands) {
      warnings.add(
          "the file lists no demands, so each edge is read as one, from its source to its target");
      add(edge, "the file lists no demands, and this edge is none: ");
    }
  }

  private void add(GraphElement element, String context) {
    boolean hasEnds = !element.source().isEmpty() && !element.target().isEmpty();
    Row row = element.toRow(name -> heading(name, hasEnds), this::noteUnused, warnings);
    row.inheritUnits(settings.units());
    if (!row.has(DemandColumns.BANDWIDTH) && !row.has(DemandColumns.ERLANGS)) {
      throw new BadInputException(
          context
              + "erlangs or mbps is missing"
              + (unused.isEmpty()
                  ? ""
                  : "; if it is one of %s, give %s bandwidth=NAME"
                      .formatted(SafeText.list(unused), DemandColumns.FLAG)));
    }
    if (row.lacksUnit(DemandColumns.BANDWIDTH)) {
      warnings.count("demand", "with no unit: taken as Mb/s");
    }
    String from = row.has(DemandColumns.FROM) ? row.text(DemandColumns.FROM) : element.source();
    String to = row.has(DemandColumns.TO) ? row.text(DemandColumns.TO) : element.target();
    reader.accept(DemandColumns.demand(from, to, row, warnings), element.line());
  }

  private Column.@Nullable Heading heading(String name, boolean hasEnds) {
    Column.Heading heading = headings.find(name);
    boolean isEnd =
        heading != null
            && (heading.column() == DemandColumns.FROM || heading.column() == DemandColumns.TO);
    return heading != null && isEnd && hasEnds && !headings.isChosen(heading.column())
        ? null
        : heading;
  }

  private void noteUnused(String name, String text) {
    if (unused.size() < MAX_NAMES && !text.isBlank()) {
      unused.add(name);
    }
  }
}
