package io.altpath.daemon.support.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A field of a table, and the headings that mean it. Letter case, spaces and punctuation in a
 * heading do not count. A quantity's heading may end in a unit, as in "Capacity (Gbps)".
 */
public final class Column {
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private final String name;
  private final boolean numeric;
  private final @Nullable Quantity quantity;
  private final List<String> spellings = new ArrayList<>();

  /**
   * A heading that has been recognised.
   *
   * @param text as the file has it
   * @param unit of bare numbers under it, or empty
   */
  public record Heading(Column column, String text, String unit) {}

  private Column(boolean numeric, @Nullable Quantity quantity, String name, String... synonyms) {
    this.name = name;
    this.numeric = numeric;
    this.quantity = quantity;
    spellings.add(normalise(name));
    for (String synonym : synonyms) {
      spellings.add(normalise(synonym));
    }
  }

  /** A column of names, lists or booleans. */
  public static Column text(String name, String... synonyms) {
    return new Column(false, null, name, synonyms);
  }

  /** A column of numbers with no unit. */
  public static Column number(String name, String... synonyms) {
    return new Column(true, null, name, synonyms);
  }

  /** A column of quantities. Give its names without a unit. */
  public static Column of(Quantity quantity, String name, String... synonyms) {
    return new Column(true, quantity, name, synonyms);
  }

  /** Finds the column that a heading means, if any. */
  public static @Nullable Heading recognise(String text, List<Column> columns) {
    String heading = normalise(text);
    for (Column column : columns) {
      for (String spelling : column.spellings) {
        if (heading.startsWith(spelling)) {
          String unit = heading.substring(spelling.length());
          if (unit.isEmpty() || (column.quantity != null && column.quantity.hasUnit(unit))) {
            return new Heading(column, text.strip(), unitAsWritten(text, unit));
          }
        }
      }
    }
    return null;
  }

  public String name() {
    return name;
  }

  boolean isNumeric() {
    return numeric;
  }

  @Nullable Quantity quantity() {
    return quantity;
  }

  /** Keeps the capital that tells "MB/s" from "Mb/s". */
  private static String unitAsWritten(String heading, String unit) {
    String letters = PUNCTUATION.matcher(heading.replaceAll("(?i)/s", "ps")).replaceAll("");
    return letters.substring(Math.max(0, letters.length() - unit.length()));
  }

  private static String normalise(String heading) {
    return PUNCTUATION.matcher(heading.toLowerCase(Locale.ROOT).replace("/s", "ps")).replaceAll("");
  }
}
