package io.altpath.daemon.support.input;

import com.google.common.base.Suppliers;
import io.altpath.daemon.support.input.Column.Heading;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A table as spreadsheets save it. The header is the first line that holds every required column,
 * and it decides the delimiter. Titles above it, blank rows and comments are passed over.
 */
public final class CsvTable {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
  private static final int MAX_LINES_ABOVE_HEADER = 100;

  private final TextFile file;
  private final char delimiter;
  private final int headerLine;
  private final List<String> header;
  private final Map<Integer, Heading> headings = new LinkedHashMap<>();
  private final Supplier<DecimalMark> mark = Suppliers.memoize(this::inferMark);

  private interface RecordReader {
    void read(int line, List<String> cells);
  }

  private CsvTable(TextFile file, char delimiter, int line, List<String> header, List<Column> all) {
    this.file = file;
    this.delimiter = delimiter;
    this.headerLine = line;
    this.header = header;
    for (int i = 0; i < header.size(); i++) {
      Heading heading = Column.recognise(header.get(i), all);
      if (heading != null) {
        headings.put(i, heading);
      }
    }
  }

  /** Finds the header, or returns null if the file is no such table. */
  public static @Nullable CsvTable find(
      TextFile file, List<Column> required, List<Column> optional) {
    List<Column> all = Stream.concat(required.stream(), optional.stream()).toList();
    List<String> lines = file.head().lines().limit(MAX_LINES_ABOVE_HEADER).toList();
    for (int i = 0; i < lines.size(); i++) {
      for (char delimiter : DELIMITERS) {
        var table = new CsvTable(file, delimiter, i + 1, split(lines.get(i), delimiter), all);
        if (required.stream().allMatch(table::has) && table.hasLongHeading()) {
          return table;
        }
      }
    }
    return null;
  }

  /** Whether the header has a column. */
  public boolean has(Column column) {
    return headings.values().stream().anyMatch(heading -> heading.column() == column);
  }

  /** Streams the rows. A refusal from {@code reader} gets the file's name and the row's line. */
  public void forEach(Warnings warnings, Consumer<Row> reader) {
    checkHeader(warnings);
    records(
        (line, cells) -> {
          if (cells.size() != header.size()) {
            warnings.count("row", "with more or fewer cells than the header");
          }
          try {
            requireNoStrayCell(cells);
            reader.accept(row(new Row(line, number -> markFor(number, warnings)), cells));
          } catch (BadInputException e) {
            throw e.at("line " + line);
          }
        });
  }

  /** "A,B,capacity" is a header, but "a,b,10" is more likely the first row of a table with none. */
  private boolean hasLongHeading() {
    return headings.values().stream().anyMatch(heading -> heading.text().length() > 1);
  }

  private Row row(Row row, List<String> cells) {
    headings.forEach((i, heading) -> row.put(heading, i < cells.size() ? cells.get(i) : ""));
    return row;
  }

  private void checkHeader(Warnings warnings) {
    Map<Column, Heading> seen = new HashMap<>();
    List<String> ignored = new ArrayList<>();
    for (int i = 0; i < header.size(); i++) {
      Heading heading = headings.get(i);
      Heading earlier = heading == null ? null : seen.put(heading.column(), heading);
      if (heading != null && earlier != null) {
        throw new BadInputException(
            "%s: line %s: the columns %s and %s both mean %s: rename one"
                .formatted(
                    file.name(),
                    headerLine,
                    SafeText.quote(earlier.text()),
                    SafeText.quote(heading.text()),
                    heading.column().name()));
      }
      if (heading == null && !header.get(i).isEmpty()) {
        ignored.add(SafeText.quote(header.get(i)));
      }
    }
    ignored.forEach(
        each -> warnings.count("unknown column", "ignored: " + String.join(", ", ignored)));
  }

  private void requireNoStrayCell(List<String> cells) {
    int lastTitled = header.size() - 1;
    while (header.get(lastTitled).isEmpty()) {
      lastTitled--;
    }
    for (int i = lastTitled + 1; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty()) {
        throw new BadInputException(
            SafeText.quote(cells.get(i))
                + " is beyond the header's last column; a cell that holds "
                + SafeText.quote(String.valueOf(delimiter))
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
    records(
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
    return proven.isEmpty() && delimiter != ';'
        ? DecimalMark.POINT_OR_UNKNOWN
        : DecimalMark.UNKNOWN;
  }

  private void records(RecordReader reader) {
    file.read(
        text -> {
          text.skipLines(headerLine);
          CSVParser parser = parser(text, delimiter);
          int line = headerLine + 1;
          try {
            for (Iterator<CSVRecord> records = parser.iterator(); records.hasNext(); ) {
              List<String> cells = cells(records.next());
              if (isData(cells)) {
                reader.read(line, cells);
              }
              line = headerLine + 1 + (int) parser.getCurrentLineNumber();
              text.nextEntry();
            }
          } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CSVException) {
              throw new BadInputException(
                  "line " + line + ": a quoted cell is not closed, or text follows its end", e);
            }
            throw Objects.requireNonNull(e.getCause());
          }
          return line;
        });
  }

  private boolean isData(List<String> cells) {
    int filled = cells.size() - Collections.frequency(cells, "");
    boolean comment =
        cells.get(0).startsWith("# ") || (filled == 1 && cells.get(0).startsWith("#"));
    return filled > 0 && !comment && !cells.equals(header);
  }

  private static List<String> split(String line, char delimiter) {
    try (CSVParser parser = parser(new StringReader(line), delimiter)) {
      return parser.stream().findFirst().map(CsvTable::cells).orElse(List.of());
    } catch (IOException | UncheckedIOException notWithThisDelimiter) {
      return List.of();
    }
  }

  private static List<String> cells(CSVRecord record) {
    List<String> cells = Arrays.asList(record.values());
    cells.replaceAll(cell -> unwrap(Row.trim(cell)));
    return cells;
  }

  /** Exporters write ="007" to keep a spreadsheet from making a number of it. */
  private static String unwrap(String cell) {
    boolean wrapped = cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"");
    return wrapped ? cell.substring(2, cell.length() - 1) : cell;
  }

  private static CSVParser parser(Reader text, char delimiter) throws IOException {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get()
        .parse(text);
  }
}
