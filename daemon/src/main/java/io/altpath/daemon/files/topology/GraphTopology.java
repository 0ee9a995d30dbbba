package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.AttributeNames.FORWARD;
import static io.altpath.daemon.files.topology.AttributeNames.FROM;
import static io.altpath.daemon.files.topology.AttributeNames.REVERSE;
import static io.altpath.daemon.files.topology.AttributeNames.TO;

import com.google.common.primitives.Ints;
import io.altpath.daemon.files.graph.GraphElement;
import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.files.graph.GraphFormat;
import io.altpath.daemon.files.graph.GraphSettings;
import io.altpath.daemon.files.graph.GraphVisitor;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes nodes and links of a graph file. */
final class GraphTopology implements GraphVisitor {
  private static final int MAX_NAMES = 1000;

  /** The Topology Zoo gives a speed in bit/s under this name, and again in two other attributes. */
  private static final String ZOO_SPEED = "LinkSpeedRaw";

  /** In a graph these are free text, unless the user says otherwise. */
  private static final Set<Column> FREE_TEXT =
      Set.of(AttributeNames.STATUS, FORWARD.label, REVERSE.label);

  private final TopologyCollector collector;
  private final Headings ofNodes;
  private final Headings ofLinks;
  private final LinkRows links;
  private final GraphSettings settings;
  private final Set<String> names = new LinkedHashSet<>();
  private final NodePositions positions = new NodePositions();

  private GraphTopology(TopologyCollector collector, GraphSettings settings, ReadOptions options) {
    this.collector = collector;
    this.settings = settings;
    ofNodes = new Headings(AttributeNames.OF_NODES, options.columns());
    ofLinks = new Headings(AttributeNames.OF_LINKS, options.columns());
    links = new LinkRows(collector, ofLinks, options);
  }

  /** The first pass only counts, and finds the graph's own attributes, which may come last. */
  static void read(
      GraphFormat format, TextFile file, TopologyCollector collector, ReadOptions options) {
    GraphSettings settings =
        new GraphSettings(new Headings(AttributeNames.OF_LINKS, options.columns()));
    format.read(file, new GraphTopology(TopologyCollector.countOnly(), settings, options));
    GraphTopology graph = new GraphTopology(collector, settings, options);
    format.read(file, graph);
    try {
      options.columns().requireAmong(graph.names);
    } catch (BadInputException e) {
      throw e.at(file.name());
    }
    graph.finish(format);
  }

  @Override
  public void graphAttribute(String name, String text) {
    note(name);
    if (!settings.take(name, text)) {
      links.unused().addOfGraph(name, text);
    }
  }

  @Override
  public void node(GraphElement element) {
    Node.Builder node = Node.newBuilder().setId(element.id());
    if (!collector.isCountOnly()) {
      Row row =
          element.toRow(name -> ofNodes.find(note(name)), (name, text) -> {}, collector.warnings());
      node.setName(row.text(AttributeNames.NAME))
          .setOverloaded(row.bool(AttributeNames.OVERLOADED))
          .setDown(row.bool(FORWARD.down))
          .setSrv6Sid(row.text(FORWARD.sid));
      row.ifNumber(AttributeNames.LATITUDE, node::setLatitude);
      row.ifNumber(AttributeNames.LONGITUDE, node::setLongitude);
      row.ifUnsigned(AttributeNames.MAX_LABELS, node::setMaxLabels);
      if (!node.hasLatitude() && !element.position().isEmpty()) {
        positions.add(
            collector.nodes().size(), element.position().get(0), element.position().get(1));
      }
    }
    collector.add(element.line(), node.build());
  }

  @Override
  public void edge(GraphElement edge) {
    boolean hasEnds = !edge.source().isEmpty() && !edge.target().isEmpty();
    Row row =
        hasEnds && collector.isCountOnly()
            ? new Row(edge.line())
            : edge.toRow(
                name -> linkHeading(note(name), hasEnds),
                links.unused()::add,
                collector.warnings());
    row.inheritUnits(settings.units());
    String from = row.has(FROM) ? row.text(FROM) : edge.source();
    String to = row.has(TO) ? row.text(TO) : edge.target();
    if (from.isEmpty() || to.isEmpty()) {
      List<String> others = links.unused().names();
      String field = from.isEmpty() ? "from" : "to";
      throw new BadInputException(
          (from.isEmpty() ? "source" : "target")
              + " is missing"
              + (others.isEmpty()
                  ? ""
                  : "; if it is one of %s, give --column %s=NAME"
                      .formatted(SafeText.list(others), field)));
    }
    int index = links.add(from, to, row, direction(edge));
    if (index >= 0 && !row.has(AttributeNames.ID) && !edge.id().isEmpty()) {
      collector.suggestId(index, edge.id());
    }
  }

  private Direction direction(GraphElement edge) {
    if (edge.drawnDirection() != Direction.UNSTATED) {
      return edge.drawnDirection();
    }
    // Adjacency lists repeat an edge the other way round only if its two entries disagree.
    if (edge.list().equals("adjacency") && settings.direction() == Direction.BOTH) {
      return Direction.UNSTATED;
    }
    return edge.declaredDirection() == Direction.UNSTATED
        ? settings.direction()
        : edge.declaredDirection();
  }

  private @Nullable Heading linkHeading(String name, boolean hasEnds) {
    Heading heading = ofLinks.find(name);
    if (heading == null) {
      boolean isSpeed = name.equalsIgnoreCase(ZOO_SPEED) && !ofLinks.isChosen(FORWARD.capacity);
      return isSpeed ? new Heading(FORWARD.capacity, name, "bps") : null;
    }
    Column column = heading.column();
    boolean needsChoice =
        FREE_TEXT.contains(column) || (hasEnds && (column == FROM || column == TO));
    return needsChoice && !ofLinks.isChosen(column) ? null : heading;
  }

  private String note(String name) {
    if (names.size() < MAX_NAMES) {
      names.add(name);
    }
    return name;
  }

  private void finish(GraphFormat format) {
    if (names.contains(ZOO_SPEED)) {
      List.of("LinkSpeed", "LinkSpeedUnits").forEach(links.unused()::forget);
    }
    if (format == GraphFormat.JSON) {
      resolveEndsByPosition();
    }
    positions.applyTo(collector);
    links.finish();
    // NetworkX numbers the edges of a multigraph from 0 for each pair of nodes.
    collector.adoptSuggestedIds("edge number", id -> id.matches("\\d+"));
    LinkDefaults.estimateDelays(collector);
  }

  /** D3 and early NetworkX give a link's ends by their positions in the list of nodes. */
  private void resolveEndsByPosition() {
    List<String> ids = collector.nodes().stream().map(Node::getId).toList();
    Supplier<Stream<String>> ends =
        () -> collector.links().stream().flatMap(link -> Stream.of(link.getFrom(), link.getTo()));
    // Among nodes that have numbers for ids, an unknown number is more likely a slip.
    if (ids.stream().noneMatch(id -> Ints.tryParse(id) != null)
        && ends.get()
            .allMatch(end -> end.matches("\\d{1,9}") && Integer.parseInt(end) < ids.size())) {
      collector.editLinks(
          link -> true,
          link -> {
            link.setFrom(ids.get(Integer.parseInt(link.getFrom())))
                .setTo(ids.get(Integer.parseInt(link.getTo())));
            collector
                .warnings()
                .count("link", "with ends taken as positions in the list of nodes, from 0");
          });
    }
  }
}
