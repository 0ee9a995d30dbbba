package io.altpath.daemon.files.topology;

import com.google.common.collect.Maps;
import io.altpath.daemon.files.frr.TeDatabase;
import io.altpath.daemon.files.graph.GraphElement;
import io.altpath.daemon.files.graph.GraphElement.Attribute;
import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.files.graph.GraphElement.Scope;
import io.altpath.daemon.files.graph.GraphFormat;
import io.altpath.daemon.files.graph.GraphVisitor;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.CsvTable;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.TableLayout;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Reverse;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a topology file as release 1.0 did, mistakes included. The state that it saved knows its
 * topology file only by a fingerprint of that reading. Never correct anything here.
 */
final class Version1Reader implements GraphVisitor {
  private static final Set<String> JSON_LISTS = Set.of("", "nodes", "links", "edges");

  private static final List<Column> COLUMNS =
      Stream.of(
              Stream.of(
                  Column.text(
                      "from source src a a_end node_a node1 from_node source_node origin"
                          .split(" ")),
                  Column.text(
                      "to target destination dest dst b z b_end z_end node_b node_z node2 to_node target_node destination_node"
                          .split(" ")),
                  Column.text("id", "link", "link_id", "circuit", "circuit_id"),
                  Column.text("one_way", "directed", "unidirectional"),
                  Column.text("srlgs", "srlg"),
                  Column.of(Quantity.DISTANCE, "dist", "distance", "length"),
                  Column.number("weight"),
                  Column.text("status", "state"),
                  Column.text("reverse_standalone")),
              directionColumns(""),
              directionColumns("reverse_"))
          .flatMap(columns -> columns)
          .toList();
  private static final Map<String, Column> BY_NAME = Maps.uniqueIndex(COLUMNS, Column::name);
  private static final Column NAME = Column.text("name", "label");
  private static final Column LATITUDE = Column.number("latitude", "lat");
  private static final Column LONGITUDE = Column.number("longitude", "lon", "long", "lng");
  private static final Column OVERLOADED = Column.text("overloaded");
  private static final Column MAX_LABELS = Column.number("max_labels");
  private static final List<Column> NODE_COLUMNS =
      List.of(
          NAME, LATITUDE, LONGITUDE, OVERLOADED, MAX_LABELS, column("down"), column("srv6_sid"));

  private final TopologyCollector collector;
  private final Headings ofNodes = new Headings(NODE_COLUMNS);
  private final Headings ofLinks = new Headings(COLUMNS);
  private boolean directedJson;

  private Version1Reader(TopologyCollector collector) {
    this.collector = collector;
  }

  static void readTable(TextFile file, TopologyCollector collector) {
    Version1Reader reader = new Version1Reader(collector);
    List<TableLayout> layouts =
        TableLayout.candidates(file).stream().map(TableLayout::literal).toList();
    CsvTable table =
        CsvTable.find(
            layouts, name -> find(reader.ofLinks, name), List.of(column("from"), column("to")));
    if (table == null) {
      throw new BadInputException("not a topology");
    }
    table.forEach(
        collector.warnings(),
        row ->
            collector.add(
                row.line(), link(row.text(column("from")), row.text(column("to")), row).build()));
  }

  static void readFrr(TextFile file, TopologyCollector collector) {
    Topology topology = TeDatabase.read(file, collector.warnings());
    for (Node node : topology.getNodesList()) {
      Node.Builder known = Node.newBuilder().setId(node.getId()).setName(node.getName());
      collector.add(
          1, (node.hasMaxLabels() ? known.setMaxLabels(node.getMaxLabels()) : known).build());
    }
    topology.getLinksList().forEach(link -> collector.add(1, link));
  }

  static void readGraph(GraphFormat format, TextFile file, TopologyCollector collector) {
    if (format != GraphFormat.GRAPHML && format != GraphFormat.JSON) {
      throw new BadInputException("not a topology");
    }
    Version1Reader reader = new Version1Reader(collector);
    format.read(file, reader);
    collector.editLinks(
        link -> reader.directedJson && format == GraphFormat.JSON, link -> link.setOneWay(true));
    collector.adoptSuggestedIds("edge number", id -> id.matches("\\d+"));
    LinkDefaults.estimateDelays(collector);
  }

  @Override
  public void graphAttribute(String name, String text) {
    directedJson |= name.equals("directed") && text.equals("true");
  }

  @Override
  public void node(GraphElement element) {
    if (!JSON_LISTS.contains(element.list())) {
      return;
    }
    Row row = row(element, name -> find(ofNodes, name));
    Node.Builder node =
        Node.newBuilder()
            .setId(element.id())
            .setName(row.text(NAME))
            .setOverloaded(row.bool(OVERLOADED))
            .setDown(row.bool(column("down")))
            .setSrv6Sid(row.text(column("srv6_sid")));
    row.ifNumber(LATITUDE, node::setLatitude);
    row.ifNumber(LONGITUDE, node::setLongitude);
    row.ifUnsigned(MAX_LABELS, node::setMaxLabels);
    List<Double> xy = element.position();
    if (!xy.isEmpty() && !node.hasLatitude() && NodePositions.isOnGlobe(xy.get(0), xy.get(1))) {
      node.setLongitude(xy.get(0)).setLatitude(xy.get(1));
    }
    collector.add(element.line(), node.build());
  }

  @Override
  public void edge(GraphElement edge) {
    if (!JSON_LISTS.contains(edge.list())) {
      return;
    }
    Row row =
        row(
            edge,
            name ->
                name.equalsIgnoreCase("LinkSpeedRaw")
                    ? new Heading(column("capacity"), name, "bps")
                    : find(ofLinks, name));
    Stream.of("status", "label", "reverse_label").map(Version1Reader::column).forEach(row::remove);
    Link.Builder link = link(edge.source(), edge.target(), row);
    if (edge.declaredDirection() == Direction.FORWARD && !row.has(column("one_way"))) {
      link.setOneWay(true);
    }
    int index = collector.add(edge.line(), link.build());
    if (!edge.id().isBlank() && (link.getId().isEmpty() || !edge.list().isEmpty())) {
      collector.suggestId(index, edge.list().isEmpty() ? edge.id() : edge.id().strip());
    }
  }

  /** Of two attributes that meant the same, the column's own name won, or else the first. */
  private static Row row(GraphElement element, Function<String, @Nullable Heading> meaning) {
    Row row = new Row(element.line());
    for (Attribute each : element.attributes()) {
      boolean seen = each.scope() != Scope.NESTED || each.name().startsWith("reverse.");
      Heading heading = seen ? meaning.apply(each.name()) : null;
      if (heading != null
          && (!row.has(heading.column())
              || (each.scope() != Scope.DEFAULT
                  && heading
                      .text()
                      .toLowerCase(Locale.ROOT)
                      .replace("reverse.", "reverse_")
                      .startsWith(heading.column().name())))) {
        row.put(heading, each.text());
      }
    }
    return row;
  }

  private static @Nullable Heading find(Headings headings, String name) {
    Heading heading = headings.find(name.replace("%", ""));
    return heading != null && heading.isCertain() ? heading : null;
  }

  private static Link.Builder link(String from, String to, Row row) {
    Reverse forward = direction(row, "");
    Link.Builder link =
        Link.newBuilder()
            .setId(row.text(column("id")))
            .setFrom(from)
            .setTo(to)
            .addAllSrlgs(row.unsignedItems(column("srlgs")))
            .setOneWay(row.bool(column("one_way")));
    forward
        .getAllFields()
        .forEach(
            (field, value) ->
                link.setField(Link.getDescriptor().findFieldByName(field.getName()), value));
    if (row.text(column("status")).matches("(?i)down|inactive|disabled|failed")) {
      link.setDown(true);
    }
    if (!link.hasDelayMs()) {
      row.ifNumber(column("dist"), km -> link.setDelayMs(LinkDefaults.delayMs(km)));
    }
    if (!link.hasMetric() && row.has(column("weight")) && row.number(column("weight")) % 1 == 0) {
      link.setMetric(row.unsigned(column("weight")));
    }
    Reverse reverse =
        direction(row, "reverse_").toBuilder()
            .setStandalone(row.bool(column("reverse_standalone")))
            .build();
    return reverse.equals(Reverse.getDefaultInstance()) ? link : link.setReverse(reverse);
  }

  private static Reverse direction(Row row, String way) {
    Reverse.Builder state =
        Reverse.newBuilder()
            .addAllGroups(Row.split(row.text(column(way + "groups"))))
            .addAllAddresses(Row.split(row.text(column(way + "addresses"))))
            .setSrv6Sid(row.text(column(way + "srv6_sid")));
    row.ifNumber(column(way + "capacity"), state::setCapacityMbps);
    row.ifNumber(column(way + "available"), state::setAvailableMbps);
    row.ifNumber(column(way + "delay"), state::setDelayMs);
    row.ifUnsigned(column(way + "metric"), state::setMetric);
    row.ifUnsigned(column(way + "igp_metric"), state::setIgpMetric);
    row.ifUnsigned(column(way + "label"), state::setLabel);
    Column down = column(way + "down");
    return (row.has(down) ? state.setDown(row.bool(down)) : state).build();
  }

  private static Stream<Column> directionColumns(String way) {
    Function<String, String[]> named = names -> (way + names.replace(" ", " " + way)).split(" ");
    return Stream.of(
        Column.of(Quantity.BANDWIDTH, named.apply("capacity bandwidth bw speed")),
        Column.of(
            Quantity.BANDWIDTH,
            named.apply("available available_bandwidth available_bw avail free")),
        Column.of(Quantity.DELAY, named.apply("delay latency")),
        Column.number(named.apply("metric te_metric cost")),
        Column.number(way + "igp_metric"),
        Column.text(named.apply("groups group admin_groups affinity")),
        Column.text(way + "down"),
        Column.text(way + "addresses"),
        Column.number(way + "label"),
        Column.text(way + "srv6_sid"));
  }

  private static Column column(String name) {
    return Objects.requireNonNull(BY_NAME.get(name));
  }
}
