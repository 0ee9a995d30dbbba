package io.altpath.daemon.files.graph;

import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;

/** What the attributes of a whole graph say about each edge or demand: its direction and units. */
public final class GraphSettings {
  private final Headings headings;
  private final Row units = new Row(0);
  private Direction direction = Direction.UNSTATED;

  /** Takes the headings of edges or demands, by which "delay_unit" and the like are known. */
  public GraphSettings(Headings headings) {
    this.headings = headings;
  }

  /** Takes an attribute of the graph, and says whether it has a meaning here. */
  public boolean take(String name, String text) {
    if (name.equals("directed") && text.strip().matches("(?i)true|false|1|0")) {
      direction = text.strip().matches("(?i)true|1") ? Direction.FORWARD : Direction.BOTH;
      return true;
    }
    Heading heading = headings.find(name);
    boolean isUnit =
        heading != null
            && (heading.givesUnit()
                || (heading.column() == Column.ANY_UNIT && Quantity.ofUnit(text.strip()) != null));
    if (heading != null && isUnit) {
      units.put(heading, text);
    }
    return isUnit;
  }

  public Direction direction() {
    return direction;
  }

  /** A row to pass to {@link Row#inheritUnits}. */
  public Row units() {
    return units;
  }
}
