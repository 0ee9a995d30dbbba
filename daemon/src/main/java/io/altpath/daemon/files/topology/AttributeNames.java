package io.altpath.daemon.files.topology;

import static io.altpath.daemon.support.input.Quantity.BANDWIDTH;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.altpath.daemon.files.graph.EndNames;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Quantity;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the columns of a table of links, and the attributes in a graph file, are called. */
final class AttributeNames {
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
              "origin",
              "node_object_name")
          .orLikely(EndNames.from("u", "start", "local"));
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
              "destination_node",
              "remote_node_object_name")
          .orLikely(EndNames.to("v", "end", "remote", "neighbor", "neighbour", "peer"));

  static final Column ONE_WAY = Column.text("one_way", "directed", "unidirectional");
  static final Column TWO_WAY = likely("two_way", "bidirectional", "both_ways", "undirected");

  /** Holds a word such as "Directed", if it is not some other kind of type. */
  static final Column DIRECTION = likely("direction", "directionality", "type", "edge_type");

  static final Column SRLGS = Column.text("srlgs", "srlg");
  static final Column LENGTH =
      Column.of(Quantity.DISTANCE, "length", "dist", "distance")
          .orLikely(
              List.of("link_length", "fibre_length", "fiber_length", "cable_length", "len", ""));
  static final Column WEIGHT = Column.number("weight");
  static final Column STATUS = Column.text("status", "state");
  static final Column STANDALONE = Column.text("reverse_standalone");
  static final DirectionColumns FORWARD = new DirectionColumns("");
  static final DirectionColumns REVERSE = new DirectionColumns("reverse_");

  static final Column NAME = Column.text("name", "label");
  static final Column LATITUDE = Column.number("latitude", "lat");
  static final Column LONGITUDE = Column.number("longitude", "lon", "long", "lng");
  static final Column OVERLOADED = Column.text("overloaded");
  static final Column MAX_LABELS = Column.number("max_labels");

  static final List<Column> OF_NODES =
      List.of(NAME, LATITUDE, LONGITUDE, OVERLOADED, FORWARD.down, MAX_LABELS, FORWARD.sid);
  static final List<Column> OF_LINKS =
      Stream.of(
              List.of(
                  FROM,
                  TO,
                  ID,
                  SRLGS,
                  ONE_WAY,
                  TWO_WAY,
                  DIRECTION,
                  LENGTH,
                  WEIGHT,
                  STATUS,
                  STANDALONE,
                  Column.ANY_UNIT),
              FORWARD.all(),
              REVERSE.all())
          .flatMap(List::stream)
          .toList();

  private AttributeNames() {}

  private static Column likely(String name, String... others) {
    return Column.likely(Lists.asList(name, others));
  }

  /** The columns that a link has once for each direction. */
  static final class DirectionColumns {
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

    private DirectionColumns(String way) {
      Function<String, List<String>> each =
          names -> Splitter.on(' ').splitToStream(names).map(name -> way + name).toList();
      Function<String, String[]> named = names -> each.apply(names).toArray(String[]::new);
      List<String> rates =
          each.apply(
              "link_capacity link_bandwidth link_speed max_bandwidth commit_rate cir port_speed line_rate data_rate bit_rate rate cap");
      capacity =
          Column.of(BANDWIDTH, named.apply("capacity bandwidth bw speed"))
              .orLikely(
                  way.isEmpty() ? Stream.concat(rates.stream(), Stream.of("")).toList() : rates);
      available =
          Column.of(BANDWIDTH, named.apply("available available_bandwidth available_bw avail free"))
              .orLikely(
                  each.apply(
                      "available_capacity free_capacity free_bandwidth unreserved_bandwidth residual_bandwidth spare"))
              .orPercent();
      delay =
          Column.of(Quantity.DELAY, named.apply("delay latency"))
              .orLikely(
                  each.apply(
                      "link_delay link_latency one_way_delay one_way_latency propagation_delay"));
      metric =
          Column.number(named.apply("metric te_metric cost"))
              .orLikely(each.apply("te_cost link_metric link_cost routing_cost"));
      igpMetric =
          Column.number(way + "igp_metric")
              .orLikely(
                  each.apply(
                      "igp_cost igp_weight ospf_cost ospf_metric ospf_weight isis_metric isis_cost igp"));
      groups =
          Column.text(named.apply("groups group admin_groups affinity"))
              .orLikely(each.apply("admin_group affinities"));
      down = Column.text(way + "down");
      addresses = Column.text(way + "addresses");
      label = Column.number(way + "label");
      sid = Column.text(way + "srv6_sid");
    }

    List<Column> all() {
      return List.of(
          capacity, available, delay, metric, igpMetric, groups, down, addresses, label, sid);
    }
  }
}
