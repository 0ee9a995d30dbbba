package io.altpath.daemon.support.input;

import com.google.common.base.Suppliers;
import io.altpath.daemon.support.input.Column.Heading;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table whose headings have been recognised, and whose rows are read as people type them. */
public final class CsvTable {
  private final TableLayout layout;
  private final Map<Integer, Heading> headings;
  private final Supplier<DecimalMark> mark = Suppliers.memoize(this::inferMark);

  /** Takes the meanings of the columns, by position. */
  public CsvTable(TableLayout layout, Map<Integer, Heading> headings) {
    this.layout = layout;
    this.headings = headings;
  }

  /** Recognises a header. Of headings that mean the same, only the likeliest are kept. */
  public static CsvTable of(TableLayout layout, Function<String, @Nullable Heading> meaning) {
    Map<Integer, Heading> headings = new LinkedHashMap<>();
    Map<List<Object>, Heading> best = new HashMap<>();
    for (int i = 0; i < layout.header().size(); i++) {
      Heading heading = meaning.apply(layout.header().get(i));
      if (heading != null) {
        headings.put(i, heading);
        best.merge(field(heading), heading, (a, b) -> b.rank() < a.rank() ? b : a);
      }
    }
    headings.values().removeIf(each -> !each.isCertain() && !each.equals(best.get(field(each))));
    return new CsvTable(layout, headings);
  }

  /** Finds the first header that has some columns, certainly or else probably; or returns null. */
  public static @Nullable CsvTable find(
      List<TableLayout> layouts,
      Function<String, @Nullable Heading> meaning,
      List<Column> required) {
    CsvTable likely = null;
    for (TableLayout layout : layouts) {
      CsvTable table = of(layout, meaning);
      if (required.stream().allMatch(table::has) && table.longHeadings() > 0) {
        // Below a likely header, a row such as "a,b,down" is no header.
        if (table.isCertainOf(required)
            && (likely == null || table.longHeadings() >= likely.longHeadings())) {
          return table;
        }
        likely = likely == null ? table : likely;
      }
    }
    return likely;
  }

  /** Finds the line that is most like a header, to say what it lacks; or returns null. */
  public static @Nullable CsvTable nearest(List<TableLayout> layouts, Headings headings) {
    return layouts.stream()
        .map(layout -> of(layout, headings::find))
        .filter(table -> table.longHeadings() > (table.layout.needsFullRows() ? 1 : 0))
        .max(Comparator.comparingLong(CsvTable::longHeadings))
        .orElse(null);
  }

  public TableLayout layout() {
    return layout;
  }

  /** Whether the header has a column. */
  public boolean has(Column column) {
    return heading(column) != null;
  }

  /** Whether the header has some columns, each under a heading whose meaning is certain. */
  public boolean isCertainOf(List<Column> columns) {
    return columns.stream().map(this::heading).allMatch(each -> each != null && each.isCertain());
  }

  public @Nullable Heading heading(Column column) {
    return headings.values().stream()
        .filter(heading -> heading.column() == column && !heading.givesUnit())
        .findFirst()
        .orElse(null);
  }

  /** The headings that mean nothing, or give way to another. */
  public List<String> unusedHeadings() {
    return IntStream.range(0, layout.header().size())
        .filter(i -> !headings.containsKey(i) && !layout.header().get(i).isEmpty())
        .mapToObj(layout.header()::get)
        .toList();
  }

  /** Whether any cell under a heading passes a test. This takes a pass over the file. */
  public boolean anyCell(Heading heading, Predicate<String> test) {
    int column = layout.header().indexOf(heading.text());
    AtomicBoolean found = new AtomicBoolean();
    layout.records(
        new Warnings(),
        (line, cells) ->
            found.compareAndSet(false, column < cells.size() && test.test(cells.get(column))));
    return found.get();
  }

  /** Refuses a header that lacks a name that the user has chosen. */
  public void require(ColumnChoices choices) {
    try {
      choices.requireAmong(layout.header().stream().filter(name -> !name.isEmpty()).toList());
    } catch (BadInputException e) {
      throw layout.refuse(String.valueOf(e.getMessage()));
    }
  }

  /** Makes the refusal of a header that lacks a field, which the user may choose by a flag. */
  public BadInputException lacks(String field, String flag) {
    List<String> unused = unusedHeadings();
    return layout.refuse(
        "the column "
            + field
            + " is missing"
            + (unused.isEmpty()
                ? ""
                : "; if it is one of %s, give %s %s=NAME"
                    .formatted(SafeText.list(unused), flag, field)));
  }

  /** Streams the rows. A refusal from {@code reader} gets the file's name and the row's line. */
  public void forEach(Warnings warnings, Consumer<Row> reader) {
    requireDistinctMeanings();
    List<String> unused = unusedHeadings();
    String ignored = "ignored: " + SafeText.list(unused);
    unused.forEach(each -> warnings.count("unknown column", ignored));
    int titled = layout.header().size();
    while (layout.header().get(titled - 1).isEmpty()) {
      titled--;
    }
    int width = titled;
    layout.records(
        warnings,
        (line, cells) -> {
          try {
            checkWidth(cells, width, warnings);
            Row row = new Row(line, number -> markFor(number, warnings));
            headings.forEach(
                (i, heading) -> row.put(heading, i < cells.size() ? cells.get(i) : ""));
            reader.accept(row);
          } catch (BadInputException e) {
            throw e.at("line " + line);
          }
        });
  }

  /** "A,B,capacity" is a header, but "a,b,10" is more likely the first row of a table with none. */
  private long longHeadings() {
    return headings.values().stream().filter(heading -> heading.text().length() > 1).count();
  }

  private static List<Object> field(Heading heading) {
    return List.of(heading.column(), heading.givesUnit());
  }

  private void requireDistinctMeanings() {
    Map<List<Object>, Heading> seen = new HashMap<>();
    for (Heading heading : headings.values()) {
      Heading earlier = seen.put(field(heading), heading);
      if (earlier != null) {
        throw layout.refuse(
            "the columns %s and %s both mean %s: rename one"
                .formatted(
                    SafeText.quote(earlier.text()),
                    SafeText.quote(heading.text()),
                    heading.column().name()));
      }
    }
  }

  private void checkWidth(List<String> cells, int titled, Warnings warnings) {
    if (cells.size() == layout.header().size() && cells.size() == titled) {
      return;
    }
    if (layout.needsFullRows()) {
      throw new BadInputException(
          "%s cells under %s headings: where spaces part the cells, write - for a blank one"
              .formatted(cells.size(), titled));
    }
    if (cells.size() != layout.header().size()) {
      warnings.count("row", "with more or fewer cells than the header");
    }
    for (int i = titled; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty()) {
        throw new BadInputException(
            SafeText.quote(cells.get(i))
                + " is beyond the header's last column; a cell that holds "
                + SafeText.quote(String.valueOf(layout.delimiter()))
                + " needs quotes");
      }
    }
  }

  /** Only a number such as 1,500 needs the file's decimal mark, which takes a pass to find. */
  private DecimalMark markFor(String number, Warnings warnings) {
    if (!DecimalMark.isAmbiguous(number)) {
      return DecimalMark.UNKNOWN;
    }
    if (mark.get() == (number.contains(",") ? DecimalMark.POINT : DecimalMark.COMMA)) {
      warnings.count("number", "read as having a thousands separator, going by the other decimals");
    }
    return mark.get();
  }

  private DecimalMark inferMark() {
    Set<DecimalMark> proven = EnumSet.noneOf(DecimalMark.class);
    layout.records(
        new Warnings(),
        (line, cells) ->
            headings.forEach(
                (i, heading) -> {
                  if (heading.column().isNumeric() && i < cells.size()) {
                    proven.add(DecimalMark.provenBy(Quantity.numberIn(cells.get(i))));
                  }
                }));
    proven.remove(DecimalMark.UNKNOWN);
    if (proven.size() == 1) {
      return proven.iterator().next();
    }
    return proven.isEmpty() && layout.delimiter() != ';'
        ? DecimalMark.POINT_OR_UNKNOWN
        : DecimalMark.UNKNOWN;
  }
}
