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

  private record Key(@Nullable Heading ofNode, @Nullable Heading ofLink, String byDefault) {}

  private final XmlInput xml;
  private final TopologyCollector draft;
  private final Map<String, Key> keys = new HashMap<>();
  private final List<Key> keysWithDefaults = new ArrayList<>();
  private final BitSet namedByElement = new BitSet();
  private boolean seenGraph;

  private GraphMl(XmlInput xml, TopologyCollector draft) {
    this.xml = xml;
    this.draft = draft;
  }

  static void read(TextFile file, TopologyCollector draft) {
    XmlInput.read(file, xml -> new GraphMl(xml, draft).readDocument());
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
    String byDefault = "";
    while (xml.nextChild()) {
      if (xml.name().equals("default")) {
        byDefault = xml.text();
      } else {
        xml.skip();
      }
    }
    Heading ofNode = domain.matches("node|all") ? AttributeNames.ofNode(name) : null;
    Heading ofLink = domain.matches("edge|all") ? AttributeNames.ofLink(name) : null;
    if (ofNode == null && ofLink == null) {
      byDefault = "";
    } else if (!byDefault.isEmpty()) {
      InputLimits.requireId("default", byDefault);
      InputLimits.requireAtMost(keysWithDefaults.size() + 1L, MAX_DEFAULTS, "keys with a default");
    }
    Key key = new Key(ofNode, ofLink, byDefault);
    if (keys.put(id, key) != null) {
      throw new BadInputException("duplicate key id " + SafeText.quote(id));
    }
    if (!byDefault.isEmpty()) {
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
    Row row = readData(Key::ofNode);
    draft.add(row.line(), AttributeNames.node(id, row).build());
  }

  private void readEdge(boolean graphIsDirected) throws XMLStreamException {
    String id = xml.attribute("id", "");
    String source = xml.required("source");
    String target = xml.required("target");
    String direction = xml.attribute("directed", String.valueOf(graphIsDirected));
    boolean directed = direction.equals("true") || direction.equals("1");
    Row row = readData(Key::ofLink);
    Link.Builder link = draft.link(source, target, row);
    if (directed && !row.has(AttributeNames.ONE_WAY)) {
      link.setOneWay(true);
      draft.warnings().count("link", AttributeNames.DIRECTED);
    }
    boolean byElement = link.getId().isEmpty() && !id.isEmpty();
    namedByElement.set(
        draft.add(row.line(), (byElement ? link.setId(id) : link).build()), byElement);
  }

  private Row readData(Function<Key, @Nullable Heading> meaning) throws XMLStreamException {
    Row row = new Row(xml.line());
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "data" -> {
          String id = xml.required("key");
          Key key = keys.get(id);
          if (key == null) {
            throw new BadInputException("key " + SafeText.quote(id) + " is not declared");
          }
          Heading heading = meaning.apply(key);
          if (heading == null) {
            xml.skip();
          } else {
            AttributeNames.put(row, heading, xml.text(), draft.warnings());
          }
        }
        case "graph" -> throw new BadInputException("a graph within a node: ungroup it first");
        default -> xml.skip();
      }
    }
    for (Key key : keysWithDefaults) {
      Heading heading = meaning.apply(key);
      if (heading != null && !row.has(heading.column())) {
        row.put(heading, key.byDefault());
      }
    }
    return row;
  }

  /** NetworkX numbers the edges of a multigraph from 0 for each pair of nodes. */
  private void dropRepeatedElementIds() {
    List<Link> links = draft.links();
    int[] named = namedByElement.stream().filter(i -> i < links.size()).toArray();
    List<String> ids = Arrays.stream(named).mapToObj(i -> links.get(i).getId()).toList();
    if (ids.stream().allMatch(id -> id.matches("\\d+")) && new HashSet<>(ids).size() < ids.size()) {
      for (int index : named) {
        draft.editLink(index, Link.Builder::clearId);
        draft
            .warnings()
            .count("edge number", "dropped for an id made of the ends, since they repeat");
      }
    }
  }
}
