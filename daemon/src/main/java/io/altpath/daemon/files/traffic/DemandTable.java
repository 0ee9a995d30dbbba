package io.altpath.daemon.files.traffic;

import static io.altpath.daemon.files.traffic.DemandColumns.BANDWIDTH;
import static io.altpath.daemon.files.traffic.DemandColumns.ERLANGS;
import static io.altpath.daemon.files.traffic.DemandColumns.FROM;
import static io.altpath.daemon.files.traffic.DemandColumns.TO;

import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.CsvTable;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TableLayout;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Demand;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table with a row for each demand, or a matrix with a row for each source. */
final class DemandTable {
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)(?<!\\p{L})(?:[kmgt]?(?:bps|bits?/s|b/s|bytes?/s)|[kmgt]bits?|erlangs?|erl)(?!\\p{L})");

  private DemandTable() {}

  /** Passes on each demand with its line. */
  static void read(
      TextFile file, ColumnChoices choices, Warnings warnings, ObjIntConsumer<Demand> reader) {
    Headings headings = new Headings(DemandColumns.ALL, choices);
    List<TableLayout> layouts = TableLayout.candidates(file);
    CsvTable list = CsvTable.find(layouts, headings::find, List.of(FROM, TO));
    boolean complete = list != null && (list.has(ERLANGS) || list.has(BANDWIDTH));
    // Nodes may be called "a" and "b", or "s" and "t", as the ends of a demand may.
    if (choices.isEmpty() && !(list != null && complete && list.isCertainOf(List.of(FROM, TO)))) {
      for (TableLayout layout : layouts) {
        TableLayout matrix = asMatrix(layout);
        if (matrix != null) {
          readMatrix(matrix, warnings, reader);
          return;
        }
      }
    }
    if (list != null && complete) {
      list.require(choices);
      list.forEach(
          warnings,
          row -> {
            if (Row.isTotal(row.text(FROM)) && !row.has(TO)) {
              warnings.count("row", "of totals ignored");
            } else {
              reader.accept(
                  DemandColumns.demand(row.text(FROM), row.text(TO), row, warnings), row.line());
            }
          });
      return;
    }
    CsvTable nearest = list == null ? CsvTable.nearest(layouts, headings) : list;
    if (nearest == null) {
      throw file.notA(
          "traffic matrix",
          "JSON, SNDlib, REPETITA, a square matrix with the names of nodes, or a table with the columns from, to and either erlangs or mbps");
    }
    nearest.require(choices);
    throw nearest.lacks(
        !nearest.has(FROM) ? "from" : !nearest.has(TO) ? "to" : "bandwidth", DemandColumns.FLAG);
  }

  /** A matrix has the names of nodes above its columns, and the same before its rows. */
  private static @Nullable TableLayout asMatrix(TableLayout layout) {
    List<List<String>> rows = layout.sampleRows();
    if (rows.isEmpty()) {
      return null;
    }
    boolean lacksCorner =
        rows.stream().allMatch(row -> row.size() == layout.header().size() + 1)
            && !layout.header().get(0).isEmpty();
    TableLayout matrix =
        lacksCorner && layout.header().contains(rows.get(0).get(0))
            ? layout.withRowNames()
            : layout;
    int corner = corner(matrix);
    List<String> header = matrix.header();
    Set<String> names = new HashSet<>(header.subList(corner + 1, header.size()));
    names.remove("");
    long named =
        rows.stream()
            .filter(row -> row.size() > corner && names.contains(row.get(corner)))
            .map(row -> row.get(corner))
            .distinct()
            .count();
    boolean numeric =
        rows.get(0).stream()
            .skip(corner + 1L)
            .allMatch(
                cell -> cell.matches("[xX*/\\\\]") || Row.isNone(cell) || Quantity.isNumber(cell));
    // Two such names leave no doubt, so a bad cell is refused as that.
    boolean isMatrix = named > 1 || (named == 1 && numeric);
    // With a number in the corner, the first line is a row of a matrix that names no nodes.
    return isMatrix && names.size() > 1 && !Quantity.isNumber(header.get(corner)) ? matrix : null;
  }

  /** Passes over a border, or a spreadsheet's empty columns, on the left. */
  private static int corner(TableLayout layout) {
    List<String> first = layout.sampleRows().get(0);
    int column = 0;
    while (column < Math.min(first.size(), layout.header().size()) - 1
        && first.get(column).isEmpty()) {
      column++;
    }
    return column;
  }

  private static void readMatrix(
      TableLayout layout, Warnings warnings, ObjIntConsumer<Demand> reader) {
    int corner = corner(layout);
    List<String> header = layout.header();
    Matcher stated = UNIT.matcher(header.get(corner) + "\n" + String.join("\n", layout.titles()));
    String unit = stated.find() ? stated.group() : "";
    boolean erlangs = unit.matches("(?i)erl.*");
    warnings.add(
        "read as a matrix from each row to each column, in "
            + (unit.isEmpty() ? "Mb/s; the corner cell may give another unit" : unit));
    Map<Integer, Heading> headings = new LinkedHashMap<>();
    Map<Column, String> destinations = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    headings.put(corner, new Heading(FROM, header.get(corner), ""));
    for (int i = corner + 1; i < header.size(); i++) {
      String name = header.get(i);
      if (!name.isEmpty() && !seen.add(name)) {
        throw layout.refuse("two columns are headed " + SafeText.quote(name));
      }
      Column column = erlangs ? Column.number(name) : Column.of(Quantity.BANDWIDTH, name);
      headings.put(i, new Heading(column, name, erlangs ? "" : unit));
      destinations.put(column, name);
    }
    new CsvTable(layout, headings)
        .forEach(
            warnings,
            row ->
                destinations.forEach(
                    (column, to) -> {
                      String from = row.text(FROM);
                      if (Row.isTotal(from) || Row.isTotal(to)) {
                        warnings.add("the matrix's totals are ignored");
                      } else if (row.has(column)
                          && !isStruckOut(from, to, row.text(column))
                          && row.number(column) != 0) {
                        Demand.Builder demand = Demand.newBuilder().setFrom(from).setTo(to);
                        double value = row.number(column);
                        reader.accept(
                            (erlangs ? demand.setErlangs(value) : demand.setMbps(value)).build(),
                            row.line());
                      }
                    }));
  }

  private static boolean isStruckOut(String from, String to, String cell) {
    return from.equals(to) && !Quantity.isNumber(cell);
  }
}
