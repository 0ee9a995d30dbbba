package io.altpath.daemon.support.input;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * One way to read a file as a table: a line as its header, and a delimiter. It may be CSV,
 * Markdown, ruled as database clients print it, or aligned with spaces. Titles above the header,
 * blank rows, rules and comments are passed over.
 */
public final class TableLayout {
  private static final char BOX = '│';
  private static final char SPACES = ' ';
  private static final String CSV_DELIMITERS = ",;\t|";
  private static final int MAX_LINES_ABOVE_HEADER = 100;
  private static final int MAX_TITLED_TABLES = 20;
  private static final int SAMPLE_ROWS = 10;
  private static final Splitter AT_BOXES = Splitter.on(CharMatcher.anyOf("│┃║"));
  private static final Splitter AT_GAPS = Splitter.onPattern("\\h{2,}|\\t").omitEmptyStrings();
  private static final Splitter AT_SPACES =
      Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();
  private static final CharMatcher RULE =
      CharMatcher.anyOf("-=+:| ").or(CharMatcher.inRange('\u2500', '\u257f')).precomputed();
  private static final Pattern ROW_COUNT =
      Pattern.compile("\\(\\d+ rows?( affected)?\\)|\\d+ rows? (in set|selected).*");
  private static final Pattern EMPHASIS = Pattern.compile("(\\*\\*|`)(.+)\\1");

  /** pyNTM keeps several tables in a file, each under such a title. */
  private static final Pattern TABLE_TITLE = Pattern.compile("(?m)^([A-Z_]+_TABLE)[\\h,;]*$");

  private final TextFile file;
  private final char delimiter;
  private final int headerLine;
  private final List<String> header;
  private final List<String> linesBelow;
  private final boolean literal;

  interface RecordReader {
    void read(int line, List<String> cells);
  }

  private TableLayout(
      TextFile file,
      char delimiter,
      int headerLine,
      List<String> header,
      List<String> linesBelow,
      boolean literal) {
    this.file = file;
    this.delimiter = delimiter;
    this.headerLine = headerLine;
    this.header = header;
    this.linesBelow = linesBelow;
    this.literal = literal;
  }

  /** Lists the ways to read a file that give two columns or more, the likeliest first. */
  public static List<TableLayout> candidates(TextFile file) {
    String head = file.head();
    List<String> lines = head.lines().limit(MAX_LINES_ABOVE_HEADER + SAMPLE_ROWS).toList();
    List<TableLayout> found = new ArrayList<>();
    for (String delimiters : List.of(CSV_DELIMITERS + BOX, String.valueOf(SPACES))) {
      for (int i = 0; i < Math.min(lines.size(), MAX_LINES_ABOVE_HEADER); i++) {
        addCandidates(file, delimiters, i + 1, lines.subList(i, lines.size()), found);
      }
    }
    if (TABLE_TITLE.matcher(head).find()) {
      file.read(text -> addTitledTables(file, text, found));
    }
    return found;
  }

  public List<String> header() {
    return header;
  }

  /** The lines above the header, as far as they are near the start of the file. */
  public List<String> titles() {
    return file.head().lines().limit(headerLine - 1L).toList();
  }

  /** Returns the first few rows, to judge the layout by. */
  public List<List<String>> sampleRows() {
    return linesBelow.stream()
        .map(line -> split(line, delimiter))
        .filter(this::isData)
        .limit(SAMPLE_ROWS)
        .toList();
  }

  /** Adds a first column with no heading, as R leaves one out above the names of rows. */
  public TableLayout withRowNames() {
    List<String> wider = Stream.concat(Stream.of(""), header.stream()).toList();
    return new TableLayout(file, delimiter, headerLine, wider, linesBelow, literal);
  }

  /** Takes rules for rows, and Markdown's marks for text. */
  public TableLayout literal() {
    return new TableLayout(file, delimiter, headerLine, header, linesBelow, true);
  }

  /** Puts the file and the header's line before a refusal. */
  public BadInputException refuse(String cause) {
    return new BadInputException(cause).at("line " + headerLine).at(file.name());
  }

  char delimiter() {
    return delimiter;
  }

  /** Spaces cannot show which cell is blank, so every row must be full. */
  boolean needsFullRows() {
    return delimiter == SPACES;
  }

  void records(Warnings warnings, RecordReader reader) {
    file.read(
        text -> {
          text.skipLines(headerLine);
          Body body = new Body(warnings, reader);
          if (CSV_DELIMITERS.indexOf(delimiter) >= 0) {
            readCsv(text, body);
          } else {
            BufferedReader lines = new BufferedReader(text);
            int line = headerLine + 1;
            for (String next; !body.ended && (next = lines.readLine()) != null; text.nextEntry()) {
              body.take(line++, split(next, delimiter));
            }
          }
          return body;
        });
  }

  private void readCsv(TextReader text, Body body) throws IOException {
    CSVParser parser = parser(text, delimiter);
    int line = headerLine + 1;
    try {
      for (Iterator<CSVRecord> records = parser.iterator(); !body.ended && records.hasNext(); ) {
        body.take(line, tidy(records.next().values()));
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
  }

  private boolean isData(List<String> cells) {
    int filled = cells.size() - Collections.frequency(cells, "");
    if (filled == 0 || cells.equals(header)) {
      return false;
    }
    String first = cells.get(0);
    boolean comment =
        first.startsWith("# ") || ((filled == 1 || delimiter == SPACES) && first.startsWith("#"));
    boolean rowCount =
        (filled == 1 || delimiter == SPACES)
            && ROW_COUNT.matcher(String.join(" ", cells)).matches();
    boolean fence = filled == 1 && first.startsWith("```");
    return !comment && !rowCount && !fence && (literal || !isRule(cells));
  }

  private static boolean isRule(List<String> cells) {
    for (String cell : cells) {
      if (!RULE.matchesAllOf(cell)) {
        return false;
      }
    }
    return true;
  }

  private static void addCandidates(
      TextFile file, String delimiters, int line, List<String> lines, List<TableLayout> found) {
    for (char delimiter : Lists.charactersOf(delimiters)) {
      List<String> header = split(lines.get(0), delimiter);
      if (delimiter == '|') {
        header = header.stream().map(TableLayout::withoutMarkdown).toList();
      }
      var layout =
          new TableLayout(file, delimiter, line, header, lines.subList(1, lines.size()), false);
      if (header.size() > 1 && (delimiter != SPACES || layout.hasFullFirstRow())) {
        found.add(layout);
      }
    }
  }

  /**
   * Any sentence can be split at its spaces, but the next line will not fit it, even with a row
   * name.
   */
  private boolean hasFullFirstRow() {
    return sampleRows().stream()
        .limit(1)
        .anyMatch(row -> row.size() == header.size() || row.size() == header.size() + 1);
  }

  private static int addTitledTables(TextFile file, TextReader text, List<TableLayout> found)
      throws IOException {
    BufferedReader lines = new BufferedReader(text);
    int tables = 0;
    boolean afterTitle = false;
    int line = 1;
    for (String next; tables < MAX_TITLED_TABLES && (next = lines.readLine()) != null; line++) {
      text.nextEntry();
      if (afterTitle && !next.isBlank()) {
        addCandidates(file, CSV_DELIMITERS, line, List.of(next), found);
        tables++;
      }
      afterTitle = next.isBlank() ? afterTitle : TABLE_TITLE.matcher(next).matches();
    }
    return tables;
  }

  /** Splits one line. Single spaces part the cells only if it has no wider gap. */
  private static List<String> split(String line, char delimiter) {
    if (delimiter == BOX) {
      return tidy(AT_BOXES.splitToStream(line).toArray(String[]::new));
    } else if (delimiter == SPACES) {
      String[] atGaps = AT_GAPS.splitToStream(line.strip()).toArray(String[]::new);
      return atGaps.length > 1 ? tidy(atGaps) : AT_SPACES.splitToList(line);
    }
    try (CSVParser parser = parser(new StringReader(line), delimiter)) {
      return parser.stream().findFirst().map(record -> tidy(record.values())).orElse(List.of());
    } catch (IOException | UncheckedIOException notWithThisDelimiter) {
      return List.of();
    }
  }

  private static List<String> tidy(String[] values) {
    List<String> cells = Arrays.asList(values);
    cells.replaceAll(cell -> unwrap(Row.trim(cell)));
    return cells;
  }

  /** Exporters write ="007" to keep a spreadsheet from making a number of it. */
  private static String unwrap(String cell) {
    boolean wrapped = cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"");
    return wrapped ? cell.substring(2, cell.length() - 1) : cell;
  }

  private static String withoutMarkdown(String cell) {
    Matcher marked = EMPHASIS.matcher(cell);
    return (marked.matches() ? marked.group(2) : cell).replace("\\_", "_");
  }

  private static CSVParser parser(Reader text, char delimiter) throws IOException {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get()
        .parse(text);
  }

  /** Passes on the rows below the header, and sees where the table ends. */
  private final class Body {
    private final Warnings warnings;
    private final RecordReader reader;
    private final boolean bordered =
        (delimiter == '|' || delimiter == BOX) && header.get(0).isEmpty();
    private boolean afterText;
    private boolean ended;

    Body(Warnings warnings, RecordReader reader) {
      this.warnings = warnings;
      this.reader = reader;
    }

    void take(int line, List<String> cells) {
      if (delimiter == '|' && !literal) {
        cells.replaceAll(TableLayout::withoutMarkdown);
      }
      if (!isData(cells)) {
        return;
      }
      if (cells.get(0).endsWith("_TABLE")
          && TABLE_TITLE.matcher(String.join(" ", cells)).matches()) {
        warnings.add(
            "line "
                + line
                + ": "
                + SafeText.quote(cells.get(0))
                + " and what follows are not read");
        ended = true;
      } else if (bordered && cells.size() == 1) {
        warnings.count("line", "of text below the table ignored");
        afterText = true;
      } else if (afterText) {
        throw new BadInputException("line " + line + ": a second table: keep one table to a file");
      } else {
        reader.read(line, cells);
      }
    }
  }
}
