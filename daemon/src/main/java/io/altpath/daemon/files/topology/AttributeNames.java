package io.altpath.daemon.files.topology;

import static io.altpath.daemon.support.input.Quantity.BANDWIDTH;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Units;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Reverse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the columns of a CSV file, and the attributes in GraphML and node-link JSON, mean. */
final class AttributeNames {
  static final String DIRECTED = "taken as one-way, since the graph is directed";

  static final Column ID = Column.text("id", "link", "link_id", "circuit", "circuit_id");
  static final Column FROM =
      Column.text(
          "from",
          "source",
          "src",
          "a",
          "a_end",
          "node_a",
          "node1",
          "from_node",
          "source_node",
          "origin");
  static final Column TO =
      Column.text(
          "to",
          "target",
          "destination",
          "dest",
          "dst",
          "b",
          "z",
          "b_end",
          "z_end",
          "node_b",
          "node_z",
          "node2",
          "to_node",
          "target_node",
          "destination_node");
  static final Column ONE_WAY = Column.text("one_way", "directed", "unidirectional");
  static final Column LATITUDE = Column.number("latitude", "lat");
  static final Column LONGITUDE = Column.number("longitude", "lon", "long", "lng");

  private static final Column NAME = Column.text("name", "label");
  private static final Column OVERLOADED = Column.text("overloaded");
  private static final Column MAX_LABELS = Column.number("max_labels");
  private static final Column SRLGS = Column.text("srlgs", "srlg");
  private static final Column LENGTH = Column.of(Quantity.DISTANCE, "dist", "distance", "length");
  private static final Column WEIGHT = Column.number("weight");
  private static final Column STATUS = Column.text("status", "state");
  private static final Column STANDALONE = Column.text("reverse_standalone");
  private static final DirectionColumns FORWARD = new DirectionColumns("");
  private static final DirectionColumns REVERSE = new DirectionColumns("reverse_");

  private static final List<Column> NODE_COLUMNS =
      List.of(NAME, LATITUDE, LONGITUDE, OVERLOADED, FORWARD.down, MAX_LABELS, FORWARD.sid);

  private static final List<Column> GRAPH_LINK_COLUMNS =
      withDirections(ID, SRLGS, ONE_WAY, LENGTH, WEIGHT, STANDALONE);

  /** In a graph file, "label" and "status" are free text. In a link list they are ours. */
  static final List<Column> CSV_COLUMNS =
      withDirections(
          ID, SRLGS, ONE_WAY, LENGTH, WEIGHT, STANDALONE, STATUS, FORWARD.label, REVERSE.label);

  private AttributeNames() {}

  static @Nullable Heading ofNode(String attribute) {
    return Column.recognise(attribute, NODE_COLUMNS);
  }

  static @Nullable Heading ofLink(String attribute) {
    return attribute.equalsIgnoreCase("LinkSpeedRaw")
        ? new Heading(FORWARD.capacity, attribute, "bps")
        : Column.recognise(attribute, GRAPH_LINK_COLUMNS);
  }

  /** Sets an attribute. Where two mean the same, as do "cost" and "metric", our own name wins. */
  static void put(Row row, Heading heading, String text, Warnings warnings) {
    Column column = heading.column();
    if (row.has(column)) {
      warnings.count("attribute", "dropped for another that also gives the " + column.name());
      if (!heading.text().toLowerCase(Locale.ROOT).startsWith(column.name())) {
        return;
      }
    }
    row.put(heading, text);
  }

  static Node.Builder node(String id, Row row) {
    Node.Builder node =
        Node.newBuilder()
            .setId(id)
            .setName(row.text(NAME))
            .setOverloaded(row.bool(OVERLOADED))
            .setDown(row.bool(FORWARD.down))
            .setSrv6Sid(row.text(FORWARD.sid));
    row.ifNumber(LATITUDE, node::setLatitude);
    row.ifNumber(LONGITUDE, node::setLongitude);
    row.ifUnsigned(MAX_LABELS, node::setMaxLabels);
    return node;
  }

  /** Places a node, unless the position is plainly one on a drawing and not on the globe. */
  static void setCoordinates(
      Node.Builder node, double longitude, double latitude, Warnings warnings) {
    if (Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90) {
      node.setLongitude(longitude).setLatitude(latitude);
    } else {
      warnings.count("node position", "dropped: not a longitude and a latitude");
    }
  }

  static Link.Builder link(String from, String to, Row row, Warnings warnings) {
    Link.Builder link =
        Link.newBuilder()
            .setId(row.text(ID))
            .setFrom(from)
            .setTo(to)
            .addAllSrlgs(row.unsignedItems(SRLGS))
            .addAllGroups(row.items(FORWARD.groups))
            .setOneWay(row.bool(ONE_WAY))
            .setDown(row.bool(FORWARD.down) || isDown(row.text(STATUS)))
            .addAllAddresses(row.items(FORWARD.addresses))
            .setSrv6Sid(row.text(FORWARD.sid));
    row.ifNumber(FORWARD.capacity, link::setCapacityMbps);
    row.ifNumber(FORWARD.available, link::setAvailableMbps);
    row.ifNumber(FORWARD.delay, link::setDelayMs);
    row.ifUnsigned(FORWARD.metric, link::setMetric);
    row.ifUnsigned(FORWARD.igpMetric, link::setIgpMetric);
    row.ifUnsigned(FORWARD.label, link::setLabel);
    if (!link.hasDelayMs() && row.has(LENGTH)) {
      link.setDelayMs(Units.ms(Units.ns(row.number(LENGTH) / LinkDefaults.KM_PER_MS)));
      warnings.count("link", "with no delay: taken from the length, at 200 km a ms");
    }
    if (!link.hasMetric() && row.has(WEIGHT)) {
      if (row.number(WEIGHT) % 1 == 0) {
        link.setMetric(row.unsigned(WEIGHT));
      } else {
        warnings.count("weight", "dropped: a metric is a whole number");
      }
    }
    Reverse reverse = reverse(row);
    return reverse.equals(Reverse.getDefaultInstance()) ? link : link.setReverse(reverse);
  }

  private static Reverse reverse(Row row) {
    Reverse.Builder back =
        Reverse.newBuilder()
            .setStandalone(row.bool(STANDALONE))
            .addAllGroups(row.items(REVERSE.groups))
            .addAllAddresses(row.items(REVERSE.addresses))
            .setSrv6Sid(row.text(REVERSE.sid));
    row.ifNumber(REVERSE.capacity, back::setCapacityMbps);
    row.ifNumber(REVERSE.available, back::setAvailableMbps);
    row.ifNumber(REVERSE.delay, back::setDelayMs);
    row.ifUnsigned(REVERSE.metric, back::setMetric);
    row.ifUnsigned(REVERSE.igpMetric, back::setIgpMetric);
    row.ifUnsigned(REVERSE.label, back::setLabel);
    return (row.has(REVERSE.down) ? back.setDown(row.bool(REVERSE.down)) : back).build();
  }

  private static boolean isDown(String status) {
    return switch (status.toLowerCase(Locale.ROOT)) {
      case "", "up", "active", "enabled", "connected", "ok" -> false;
      case "down", "inactive", "disabled", "failed" -> true;
      default ->
          throw new BadInputException("status: " + SafeText.quote(status) + " is not up or down");
    };
  }

  private static List<Column> withDirections(Column... others) {
    List<Column> all = new ArrayList<>(List.of(others));
    for (DirectionColumns way : List.of(FORWARD, REVERSE)) {
      all.addAll(List.of(way.capacity, way.available, way.delay, way.metric, way.igpMetric));
      all.addAll(List.of(way.groups, way.down, way.addresses, way.sid));
    }
    return List.copyOf(all);
  }

  /** The columns that a link has once for each direction. */
  private static final class DirectionColumns {
    final Column capacity;
    final Column available;
    final Column delay;
    final Column metric;
    final Column igpMetric;
    final Column groups;
    final Column down;
    final Column addresses;
    final Column label;
    final Column sid;

    DirectionColumns(String way) {
      capacity =
          Column.of(BANDWIDTH, way + "capacity", way + "bandwidth", way + "bw", way + "speed");
      available =
          Column.of(
              BANDWIDTH,
              way + "available",
              way + "available_bandwidth",
              way + "available_bw",
              way + "avail",
              way + "free");
      delay = Column.of(Quantity.DELAY, way + "delay", way + "latency");
      metric = Column.number(way + "metric", way + "te_metric", way + "cost");
      igpMetric = Column.number(way + "igp_metric");
      groups = Column.text(way + "groups", way + "group", way + "admin_groups", way + "affinity");
      down = Column.text(way + "down");
      addresses = Column.text(way + "addresses");
      label = Column.number(way + "label");
      sid = Column.text(way + "srv6_sid");
    }
  }
}
