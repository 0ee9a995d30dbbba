package io.altpath.daemon.support.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field of a table, and the names that mean it. {@link Headings} finds it by them. Immutable. */
public final class Column {
  /** The unit of whichever quantity it fits, as under a heading that says only "Unit". */
  public static final Column ANY_UNIT = text("unit", "units", "uom");

  private final List<String> names;
  private final List<String> likelyNames;
  private final boolean numeric;
  private final boolean takesPercent;
  private final @Nullable Quantity quantity;

  /**
   * A heading that has been recognised.
   *
   * @param text as the file has it
   * @param unit of bare numbers under it, or empty
   * @param rank 0 if its meaning is certain; of the others, the lowest is the likeliest
   * @param givesUnit whether its cells hold the column's unit, as under "length_unit"
   */
  public record Heading(Column column, String text, String unit, int rank, boolean givesUnit) {
    public Heading(Column column, String text, String unit) {
      this(column, text, unit, 0, false);
    }

    public boolean isCertain() {
      return rank == 0;
    }
  }

  private Column(
      List<String> names,
      List<String> likelyNames,
      boolean numeric,
      boolean takesPercent,
      @Nullable Quantity quantity) {
    this.takesPercent = takesPercent;
    this.names = names;
    this.likelyNames = likelyNames;
    this.numeric = numeric;
    this.quantity = quantity;
  }

  /** A column of names, lists or booleans. The first name is its own. */
  public static Column text(String... names) {
    return new Column(List.of(names), List.of(), false, false, null);
  }

  /** A column of words that no heading is certain to mean. */
  public static Column likely(List<String> names) {
    return new Column(List.of(), List.copyOf(names), false, false, null);
  }

  /** A column of numbers with no unit. */
  public static Column number(String... names) {
    return new Column(List.of(names), List.of(), true, false, null);
  }

  /** A column of quantities. Give its names without a unit. */
  public static Column of(Quantity quantity, String... names) {
    return new Column(List.of(names), List.of(), true, false, quantity);
  }

  /**
   * Adds names that probably mean it, the likeliest first. The empty name stands for a heading that
   * is nothing but a unit, such as "Gbps".
   */
  public Column orLikely(List<String> others) {
    return new Column(names, List.copyOf(others), numeric, takesPercent, quantity);
  }

  /** Lets it hold a percentage of something else. */
  public Column orPercent() {
    return new Column(names, likelyNames, numeric, true, quantity);
  }

  public String name() {
    return (names.isEmpty() ? likelyNames : names).get(0);
  }

  List<String> names() {
    return names;
  }

  List<String> likelyNames() {
    return likelyNames;
  }

  boolean takesPercent() {
    return takesPercent;
  }

  boolean isNumeric() {
    return numeric;
  }

  @Nullable Quantity quantity() {
    return quantity;
  }
}
