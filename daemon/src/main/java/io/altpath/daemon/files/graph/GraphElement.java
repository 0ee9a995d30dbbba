package io.altpath.daemon.files.graph;

import com.google.common.primitives.Doubles;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A node, edge or demand as a file has it, before its attributes are given a meaning. */
public final class GraphElement {
  private static final int MAX_ATTRIBUTES = 10_000;

  /** Longer than any id or number, so that a text cut to it is refused as either. */
  private static final int ABRIDGED_CHARS = 300;

  /** The way that an edge runs between its source and its target. */
  public enum Direction {
    UNSTATED,
    BOTH,
    FORWARD,
    BACKWARD;

    /** An edge with no arrowhead runs both ways, like one with two. */
    static Direction ofArrows(boolean atSource, boolean atTarget) {
      return atSource == atTarget ? BOTH : atTarget ? FORWARD : BACKWARD;
    }
  }

  /** Where an attribute stands in the file. */
  public enum Scope {
    OWN,
    /** Within an object or a drawing of the element. */
    NESTED,
    /** Declared for all elements that do not give their own. */
    DEFAULT
  }

  /** A name and its value. A list's items stand between commas. */
  public record Attribute(String name, String text, Scope scope) {}

  private final int line;
  private final String list;
  private final List<Attribute> attributes = new ArrayList<>();
  private long chars;
  String id = "";
  String source = "";
  String target = "";
  Direction declared = Direction.UNSTATED;
  Direction drawn = Direction.UNSTATED;
  List<Double> position = List.of();

  GraphElement(int line) {
    this(line, "");
  }

  GraphElement(int line, String list) {
    this.line = line;
    this.list = list;
  }

  public int line() {
    return line;
  }

  /** In JSON, the path of the list that holds it, such as "links". Otherwise empty. */
  public String list() {
    return list;
  }

  public String id() {
    return id;
  }

  public String source() {
    return source;
  }

  public String target() {
    return target;
  }

  public Direction declaredDirection() {
    return declared;
  }

  /** What the arrowheads of a drawing show. */
  public Direction drawnDirection() {
    return drawn;
  }

  /** A node's x and y, on the globe or on a drawing; or nothing. */
  public List<Double> position() {
    return position;
  }

  public List<Attribute> attributes() {
    return attributes;
  }

  /**
   * Puts the attributes in a row, each under the column that it means. Of two that mean the same,
   * the likelier wins, then the column's own name, then the first.
   *
   * @param onUnused is given the name and text of each that means nothing or gives way
   */
  public Row toRow(
      Function<String, @Nullable Heading> meaning,
      BiConsumer<String, String> onUnused,
      Warnings warnings) {
    Row row = new Row(line);
    for (Attribute each : attributes) {
      Heading heading = meaning.apply(each.name());
      Heading earlier =
          heading == null || heading.givesUnit() ? null : row.heading(heading.column());
      if (heading == null) {
        onUnused.accept(each.name(), each.text());
      } else if (earlier == null) {
        row.put(heading, each.text());
      } else if (each.scope() != Scope.DEFAULT && !each.text().equals(row.text(heading.column()))) {
        putSecond(row, earlier, heading, each, onUnused, warnings);
      }
    }
    return row;
  }

  private static void putSecond(
      Row row,
      Heading earlier,
      Heading heading,
      Attribute second,
      BiConsumer<String, String> onUnused,
      Warnings warnings) {
    if (heading.rank() < earlier.rank()) {
      onUnused.accept(earlier.text(), row.text(heading.column()));
      row.put(heading, second.text());
    } else if (!heading.isCertain()) {
      onUnused.accept(second.name(), second.text());
    } else {
      String field = heading.column().name();
      warnings.count("attribute", "dropped for another that also gives the " + field);
      if (second.scope() == Scope.OWN
          && heading.text().toLowerCase(Locale.ROOT).startsWith(field)) {
        row.put(heading, second.text());
      }
    }
  }

  void add(String name, String text) {
    add(name, text, Scope.OWN);
  }

  /** Past the size of one entry, values are abridged: they are images or outlines, not figures. */
  void add(String name, String text, Scope scope) {
    requireAttributeCount(attributes.size() + 1);
    chars += text.length();
    attributes.add(
        new Attribute(name, chars > InputLimits.ENTRY_CHARS ? abridge(text) : text, scope));
  }

  /** Sets the position, if the texts begin with two numbers. */
  void setPosition(List<String> coordinates) {
    Double x = coordinates.size() < 2 ? null : Doubles.tryParse(coordinates.get(0).strip());
    Double y = coordinates.size() < 2 ? null : Doubles.tryParse(coordinates.get(1).strip());
    if (x != null && y != null) {
      position = List.of(x, y);
    }
  }

  static void requireAttributeCount(int count) {
    InputLimits.requireAtMost(count, MAX_ATTRIBUTES, "attributes");
  }

  static String abridge(String text) {
    return text.length() <= ABRIDGED_CHARS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, text.codePointCount(0, ABRIDGED_CHARS) - 1))
            + "…";
  }
}
