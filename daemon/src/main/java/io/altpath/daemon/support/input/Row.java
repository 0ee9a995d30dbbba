package io.altpath.daemon.support.input;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.altpath.daemon.support.input.Column.Heading;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one row of a table, or the attributes of one item in a file, read as people type
 * them. Refusals name the heading; the reader adds the line.
 */
public final class Row {
  private static final CharMatcher SPACE = CharMatcher.whitespace().or(CharMatcher.is('\u200b'));
  private static final CharMatcher DASH = CharMatcher.anyOf("-–—");
  private static final Splitter ITEMS =
      Splitter.on(CharMatcher.anyOf(",;|")).trimResults(SPACE).omitEmptyStrings();
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum):?");
  private static final Pattern NO_NUMBER =
      Pattern.compile("(?i)[-–—]|#?n/?a|<na>|nan|null|\\\\N|none|unknown");

  /** PostgreSQL's arrays, and Python's sets and tuples. */
  private static final Pattern ENCLOSED = Pattern.compile("\\{[^{}]*}|\\([^()]*\\)");

  private record Cell(Heading heading, String text) {}

  private final int line;
  private final Function<String, DecimalMark> markFor;
  private final Map<Column, Cell> cells = new LinkedHashMap<>();
  private final Map<Column, Cell> units = new LinkedHashMap<>();

  /** Starts a row whose decimals are written with a point. */
  public Row(int line) {
    this(line, number -> DecimalMark.POINT_OR_UNKNOWN);
  }

  Row(int line, Function<String, DecimalMark> markFor) {
    this.line = line;
    this.markFor = markFor;
  }

  /** Sets a cell, unless the text is blank or, in place of a number, says that there is none. */
  public void put(Heading heading, String text) {
    String value = trim(text);
    boolean maySayNone = heading.column().isNumeric() && !DecimalMark.isDigits(value);
    if (!value.isEmpty() && !(maySayNone && isNone(value))) {
      boolean isUnit = heading.givesUnit() || heading.column() == Column.ANY_UNIT;
      (isUnit ? units : cells).put(heading.column(), new Cell(heading, value));
    }
  }

  /** Takes the units of a whole file, where this row has none of its own. */
  public void inheritUnits(Row file) {
    file.units.forEach(units::putIfAbsent);
  }

  public void remove(Column column) {
    cells.remove(column);
  }

  /** Moves a cell, unless it is blank, to another column. */
  public void move(Column from, Column to) {
    Cell cell = cells.remove(from);
    if (cell != null) {
      cells.put(to, cell);
    }
  }

  /** Removes a unit that fits no quantity, and passes on its heading and text. */
  public void removeUnknownUnit(BiConsumer<String, String> onRemoved) {
    Cell unit = units.get(Column.ANY_UNIT);
    if (unit != null && Quantity.ofUnit(unit.text()) == null) {
      units.remove(Column.ANY_UNIT);
      onRemoved.accept(unit.heading().text(), unit.text());
    }
  }

  /**
   * Likewise for each number whose heading only probably means its column, unless it can be read
   * and, if it is a quantity, has a unit.
   */
  public void removeDoubtful(BiConsumer<String, String> onRemoved) {
    for (var all = cells.values().iterator(); all.hasNext(); ) {
      Cell cell = all.next();
      Column column = cell.heading().column();
      if (!cell.heading().isCertain() && column.isNumeric() && !isPlain(column)) {
        all.remove();
        onRemoved.accept(cell.heading().text(), cell.text());
      }
    }
  }

  /** Returns the heading of a cell, or null if that is blank. */
  public @Nullable Heading heading(Column column) {
    Cell cell = cells.get(column);
    return cell == null ? null : cell.heading();
  }

  /** The headings of the cells that are not blank. */
  public List<Heading> headings() {
    return cells.values().stream().map(Cell::heading).toList();
  }

  /** Whether a quantity is a bare number, for which the file states no unit anywhere. */
  public boolean lacksUnit(Column column) {
    Cell cell = cells.get(column);
    return cell != null
        && Quantity.numberIn(cell.text()).equals(cell.text())
        && unit(column, cell).isEmpty();
  }

  /** Whether a cell holds a percentage, which {@link #percent} reads. */
  public boolean isPercent(Column column) {
    Cell cell = cells.get(column);
    return cell != null
        && (cell.heading().unit().equals(Headings.PERCENT)
            || cell.text().endsWith(Headings.PERCENT));
  }

  public double percent(Column column) {
    return parse(
        column,
        cell -> {
          String number = trim(CharMatcher.is('%').trimTrailingFrom(cell.text()));
          double value = markFor.apply(number).parse(number).doubleValue();
          return Quantity.requireWithin("a percentage", value, 0, 100);
        });
  }

  public int line() {
    return line;
  }

  public boolean has(Column column) {
    return cells.containsKey(column);
  }

  /** Returns a cell's text, or nothing if it is blank. */
  public String text(Column column) {
    Cell cell = cells.get(column);
    return cell == null ? "" : cell.text();
  }

  /** Returns the items of a cell, which commas, semicolons or bars separate. A dash is none. */
  public List<String> items(Column column) {
    String text = text(column);
    boolean enclosed = ENCLOSED.matcher(text).matches();
    return split(enclosed ? text.substring(1, text.length() - 1) : text);
  }

  /** Splits a list that is bare or in square brackets. */
  public static List<String> split(String list) {
    return ITEMS.splitToList(CharMatcher.anyOf("[]").trimFrom(list)).stream()
        .map(CharMatcher.anyOf("'\"")::trimFrom)
        .filter(item -> !DASH.matchesAllOf(item))
        .toList();
  }

  /** Returns a number, or a quantity in its own unit. A blank cell is refused. */
  public double number(Column column) {
    Quantity quantity = column.quantity();
    return parse(
        column,
        cell -> {
          if (cell.heading().unit().equals(Headings.PERCENT)) {
            throw new BadInputException("a percentage cannot give the " + column.name());
          }
          DecimalMark mark = markFor.apply(Quantity.numberIn(cell.text()));
          return quantity == null
              ? mark.parse(cell.text()).doubleValue()
              : quantity.parse(cell.text(), unit(column, cell), mark);
        });
  }

  /** Returns a whole number of 32 bits, unsigned. A blank cell is refused. */
  public int unsigned(Column column) {
    return parse(column, cell -> unsigned(cell.text(), markFor.apply(cell.text())));
  }

  /** Passes on {@link #number}, unless the cell is blank. */
  public void ifNumber(Column column, DoubleConsumer consumer) {
    if (has(column)) {
      consumer.accept(number(column));
    }
  }

  /** Passes on {@link #unsigned(Column)}, unless the cell is blank. */
  public void ifUnsigned(Column column, IntConsumer consumer) {
    if (has(column)) {
      consumer.accept(unsigned(column));
    }
  }

  /** Returns a list of unsigned numbers, which spaces may also separate. */
  public List<Integer> unsignedItems(Column column) {
    if (!has(column)) {
      return List.of();
    }
    return parse(
        column,
        cell ->
            items(column).stream()
                .flatMap(item -> Splitter.on(SPACE).omitEmptyStrings().splitToStream(item))
                .map(item -> unsigned(item, DecimalMark.UNKNOWN))
                .toList());
  }

  /** Returns a boolean. A blank cell is false. */
  public boolean bool(Column column) {
    return has(column) && parse(column, cell -> bool(cell.text()));
  }

  /** Whether text, in place of a number, says that there is none. */
  public static boolean isNone(String text) {
    return text.isEmpty() || NO_NUMBER.matcher(text).matches();
  }

  /** Whether text heads a spreadsheet's row or column of totals. */
  public static boolean isTotal(String text) {
    return TOTAL.matcher(text).matches();
  }

  static String trim(String text) {
    return SPACE.trimFrom(text);
  }

  private boolean isPlain(Column column) {
    try {
      double value = column.takesPercent() && isPercent(column) ? percent(column) : number(column);
      return value >= 0 && (column.quantity() == null || !lacksUnit(column));
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** A heading's unit comes first, then the column's unit cell, then any for the same quantity. */
  private String unit(Column column, Cell cell) {
    Quantity quantity = column.quantity();
    if (!cell.heading().unit().isEmpty() || units.isEmpty() || quantity == null) {
      return cell.heading().unit();
    }
    Cell unit = units.get(column);
    for (Cell other : units.values()) {
      Column of = other.heading().column();
      Quantity fits = of == Column.ANY_UNIT ? Quantity.ofUnit(other.text()) : of.quantity();
      unit = unit == null && fits == quantity ? other : unit;
    }
    if (unit != null && !quantity.hasUnit(unit.text())) {
      throw new BadInputException(
          "%s under %s is not a unit of %s"
              .formatted(
                  SafeText.quote(unit.text()),
                  SafeText.quote(unit.heading().text()),
                  quantity.noun()));
    }
    return unit == null ? "" : unit.text();
  }

  private <T> T parse(Column column, Function<Cell, T> parser) {
    if (!has(column)) {
      throw new BadInputException(column.name() + " is missing");
    }
    Cell cell = Objects.requireNonNull(cells.get(column));
    try {
      return parser.apply(cell);
    } catch (BadInputException e) {
      throw e.at(SafeText.escape(cell.heading().text()));
    }
  }

  private static boolean bool(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "y", "t", "1", "1.0", "x" -> true;
      case "false", "no", "n", "f", "0", "0.0", "-" -> false;
      default -> throw new BadInputException(SafeText.quote(text) + " is not true or false");
    };
  }

  private static int unsigned(String text, DecimalMark mark) {
    BigDecimal value = mark.parse(text);
    boolean whole = value.stripTrailingZeros().scale() <= 0;
    if (!whole || value.signum() < 0 || value.doubleValue() > 0xFFFF_FFFFL) {
      throw new BadInputException(
          SafeText.quote(text) + " is not a whole number from 0 to 4294967295");
    }
    return value.intValue();
  }
}
