package io.altpath.daemon.support.input;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.altpath.daemon.support.input.Column.Heading;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;

/**
 * The cells of one row of a table, or the attributes of one item in a file, read as people type
 * them. Refusals name the heading; the reader adds the line.
 */
public final class Row {
  private static final CharMatcher SPACE = CharMatcher.whitespace().or(CharMatcher.is('\u200b'));
  private static final CharMatcher DASH = CharMatcher.anyOf("-–—");
  private static final Splitter ITEMS =
      Splitter.on(CharMatcher.anyOf(",;|")).trimResults(SPACE).omitEmptyStrings();
  private static final Pattern NO_NUMBER = Pattern.compile("(?i)[-–—]|n/?a|null|none|unknown");

  private record Cell(Heading heading, String text) {}

  private final int line;
  private final Function<String, DecimalMark> markFor;
  private final Map<Column, Cell> cells = new HashMap<>();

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
    if (!value.isEmpty() && !(maySayNone && NO_NUMBER.matcher(value).matches())) {
      cells.put(heading.column(), new Cell(heading, value));
    }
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
    return ITEMS.splitToList(CharMatcher.anyOf("[]").trimFrom(text(column))).stream()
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
          DecimalMark mark = markFor.apply(Quantity.numberIn(cell.text()));
          return quantity == null
              ? mark.parse(cell.text()).doubleValue()
              : quantity.parse(cell.text(), cell.heading().unit(), mark);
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

  static String trim(String text) {
    return SPACE.trimFrom(text);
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
      case "true", "yes", "y", "t", "1", "x" -> true;
      case "false", "no", "n", "f", "0", "-" -> false;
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
