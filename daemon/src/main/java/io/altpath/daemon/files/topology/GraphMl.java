package io.altpath.daemon.files.topology;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. Keys are known by their attr.name; those that mean nothing to us are ignored. */
final class GraphMl {
  private static final int MAX_KEYS = 10_000;
  private static final int MAX_DEFAULTS = 100;

  private record AttributeKey(
      @Nullable Heading ofNode, @Nullable Heading ofLink, String byDefault) {}

  private final XmlInput xml;
  private final TopologyCollector collector;
  private final Map<String, AttributeKey> keys = new HashMap<>();
  private final List<AttributeKey> keysWithDefaults = new ArrayList<>();
  private final BitSet namedByElement = new BitSet();
  private boolean seenGraph;

  private GraphMl(XmlInput xml, TopologyCollector collector) {
    this.xml = xml;
    this.collector = collector;
  }

  static void read(TextFile file, TopologyCollector collector) {
    XmlInput.read(file, xml -> new GraphMl(xml, collector).readDocument());
  }

  private void readDocument() throws XMLStreamException {
    if (!xml.name().equals("graphml")) {
      throw new BadInputException(
          "this is XML but not GraphML: it starts with " + SafeText.quote(xml.name()));
    }
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "key" -> readKey();
        case "graph" -> readGraph();
        default -> xml.skip();
      }
      xml.nextEntry();
    }
    dropRepeatedElementIds();
  }

  private void readKey() throws XMLStreamException {
    String id = xml.required("id");
    InputLimits.requireId("id", id);
    InputLimits.requireAtMost(keys.size() + 1L, MAX_KEYS, "keys");
    String name = xml.attribute("attr.name", id);
    String domain = xml.attribute("for", "all");
    String defaultValue = "";
    while (xml.nextChild()) {
      if (xml.name().equals("default")) {
        defaultValue = xml.text();
      } else {
        xml.skip();
      }
    }
    Heading ofNode = domain.matches("node|all") ? AttributeNames.ofNode(name) : null;
    Heading ofLink = domain.matches("edge|all") ? AttributeNames.ofLink(name) : null;
    if (ofNode == null && ofLink == null) {
      defaultValue = "";
    } else if (!defaultValue.isEmpty()) {
      InputLimits.requireId("default", defaultValue);
      InputLimits.requireAtMost(keysWithDefaults.size() + 1L, MAX_DEFAULTS, "keys with a default");
    }
    AttributeKey key = new AttributeKey(ofNode, ofLink, defaultValue);
    if (keys.put(id, key) != null) {
      throw new BadInputException("duplicate key id " + SafeText.quote(id));
    }
    if (!defaultValue.isEmpty()) {
      keysWithDefaults.add(key);
    }
  }

  private void readGraph() throws XMLStreamException {
    if (seenGraph) {
      throw new BadInputException("a second graph: keep one graph to a file");
    }
    seenGraph = true;
    boolean directed = xml.attribute("edgedefault", "").equals("directed");
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "node" -> readNode();
        case "edge" -> readEdge(directed);
        case "hyperedge" -> throw new BadInputException("a hyperedge: a link has two ends");
        default -> xml.skip();
      }
      xml.nextEntry();
    }
  }

  private void readNode() throws XMLStreamException {
    String id = xml.required("id");
    Row row = readData(AttributeKey::ofNode);
    collector.add(row.line(), AttributeNames.node(id, row).build());
  }

  private void readEdge(boolean graphIsDirected) throws XMLStreamException {
    String id = xml.attribute("id", "");
    String source = xml.required("source");
    String target = xml.required("target");
    String direction = xml.attribute("directed", String.valueOf(graphIsDirected));
    boolean directed = direction.equals("true") || direction.equals("1");
    Row row = readData(AttributeKey::ofLink);
    Link.Builder link = collector.link(source, target, row);
    if (directed && !row.has(AttributeNames.ONE_WAY)) {
      link.setOneWay(true);
      collector.warnings().count("link", AttributeNames.DIRECTED);
    }
    boolean byElement = link.getId().isEmpty() && !id.isEmpty();
    namedByElement.set(
        collector.add(row.line(), (byElement ? link.setId(id) : link).build()), byElement);
  }

  private Row readData(Function<AttributeKey, @Nullable Heading> meaning)
      throws XMLStreamException {
    Row row = new Row(xml.line());
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "data" -> {
          String id = xml.required("key");
          AttributeKey key = keys.get(id);
          if (key == null) {
            throw new BadInputException("key " + SafeText.quote(id) + " is not declared");
          }
          Heading heading = meaning.apply(key);
          if (heading == null) {
            xml.skip();
          } else {
            AttributeNames.put(row, heading, xml.text(), collector.warnings());
          }
        }
        case "graph" -> throw new BadInputException("a graph within a node: ungroup it first");
        default -> xml.skip();
      }
    }
    for (AttributeKey key : keysWithDefaults) {
      Heading heading = meaning.apply(key);
      if (heading != null && !row.has(heading.column())) {
        row.put(heading, key.byDefault());
      }
    }
    return row;
  }

  /** NetworkX numbers the edges of a multigraph from 0 for each pair of nodes. */
  private void dropRepeatedElementIds() {
    List<Link> links = collector.links();
    int[] named = namedByElement.stream().filter(i -> i < links.size()).toArray();
    List<String> ids = Arrays.stream(named).mapToObj(i -> links.get(i).getId()).toList();
    if (ids.stream().allMatch(id -> id.matches("\\d+")) && new HashSet<>(ids).size() < ids.size()) {
      for (int index : named) {
        collector.editLink(index, Link.Builder::clearId);
        collector
            .warnings()
            .count("edge number", "dropped for an id made of the ends, since they repeat");
      }
    }
  }
}
