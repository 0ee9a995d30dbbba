package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.AttributeNames.FORWARD;
import static io.altpath.daemon.files.topology.AttributeNames.FROM;
import static io.altpath.daemon.files.topology.AttributeNames.ID;
import static io.altpath.daemon.files.topology.AttributeNames.TO;

import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.CsvTable;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.TableLayout;
import io.altpath.daemon.support.input.TextFile;
import java.util.List;
import java.util.Objects;

/** Reads a table with a row for each link. */
final class LinkTable {
  /** Stands for the column "label" where that holds names and not MPLS labels. */
  private static final Column TEXT_LABEL = Column.text("label");

  private final Headings headings;
  private final ReadOptions options;
  private final CsvTable table;

  LinkTable(TextFile file, ReadOptions options) {
    this.options = options;
    headings = new Headings(AttributeNames.OF_LINKS, options.columns());
    CsvTable found = find(file);
    Heading label = found.heading(FORWARD.label);
    table =
        label == null || headings.isChosen(FORWARD.label) || !holdsText(found, label)
            ? found
            : CsvTable.of(
                found.layout(),
                text -> text.equals(label.text()) ? asText(label) : headings.find(text));
  }

  void read(TopologyCollector collector) {
    LinkRows links = new LinkRows(collector, headings, options);
    table.unusedHeadings().forEach(name -> links.unused().add(name, ""));
    // Each row of pyNTM's table is an interface, and a circuit has two.
    boolean interfaces =
        Objects.requireNonNull(table.heading(FROM)).text().equals("node_object_name");
    table.forEach(
        collector.warnings(),
        row -> {
          if (Row.isTotal(row.text(ID)) || (Row.isTotal(row.text(FROM)) && !row.has(TO))) {
            collector.warnings().count("row", "of totals ignored");
            return;
          }
          if (interfaces) {
            row.put(new Heading(AttributeNames.ONE_WAY, "", ""), "true");
          }
          int index = links.add(row.text(FROM), row.text(TO), row, Direction.UNSTATED);
          if (index >= 0 && row.has(TEXT_LABEL)) {
            if (row.has(ID)) {
              collector.warnings().count("label", "with text not kept: a link goes by its id");
            } else {
              collector.suggestId(index, row.text(TEXT_LABEL));
            }
          }
        });
    links.finish();
    collector.adoptSuggestedIds("label", id -> true);
    if (interfaces) {
      OppositeLinks.joinAll(collector);
    }
  }

  private CsvTable find(TextFile file) {
    List<TableLayout> layouts = TableLayout.candidates(file);
    CsvTable found = CsvTable.find(layouts, headings::find, List.of(FROM, TO));
    CsvTable nearest = found == null ? CsvTable.nearest(layouts, headings) : found;
    if (nearest == null) {
      throw file.notA(
          "topology",
          "JSON, GraphML, GML, SNDlib, REPETITA, or a table with the columns from and to (--column names others)");
    }
    nearest.require(options.columns());
    if (found == null) {
      throw nearest.lacks(nearest.has(FROM) ? "to" : "from", "--column");
    }
    return found;
  }

  private static boolean holdsText(CsvTable table, Heading label) {
    return table.anyCell(label, cell -> !Row.isNone(cell) && !cell.matches("[\\d.,\\h]+"));
  }

  private static Heading asText(Heading label) {
    return new Heading(TEXT_LABEL, label.text(), "");
  }
}
