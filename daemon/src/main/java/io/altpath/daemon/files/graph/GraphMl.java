package io.altpath.daemon.files.graph;

import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.files.graph.GraphElement.Scope;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;

/** Reads GraphML. An attribute goes by its key's attr.name. */
final class GraphMl {
  private static final int MAX_KEYS = 10_000;
  private static final int MAX_DEFAULTS = 100;

  private record AttributeKey(String name, String domain, String defaultValue) {
    boolean isFor(String element) {
      return domain.equals(element) || domain.equals("all");
    }
  }

  private final XmlInput xml;
  private final GraphVisitor visitor;
  private final Map<String, AttributeKey> keys = new HashMap<>();
  private final List<AttributeKey> keysWithDefaults = new ArrayList<>();
  private boolean seenGraph;

  private GraphMl(XmlInput xml, GraphVisitor visitor) {
    this.xml = xml;
    this.visitor = visitor;
  }

  static void read(TextFile file, GraphVisitor visitor) {
    XmlInput.read(file, xml -> new GraphMl(xml, visitor).readDocument());
  }

  private void readDocument() throws XMLStreamException {
    if (!xml.name().equals("graphml")) {
      throw new BadInputException(
          "this is XML but neither GraphML nor SNDlib: it starts with "
              + SafeText.quote(xml.name()));
    }
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "key" -> readKey();
        case "graph" -> readGraph();
        case "data" -> readGraphData();
        default -> xml.skip();
      }
      xml.nextEntry();
    }
  }

  private void readKey() throws XMLStreamException {
    String id = xml.required("id");
    InputLimits.requireId("id", id);
    InputLimits.requireAtMost(keys.size() + 1L, MAX_KEYS, "keys");
    String name = GraphElement.abridge(xml.attribute("attr.name", id));
    String domain = GraphElement.abridge(xml.attribute("for", "all"));
    String defaultValue = "";
    while (xml.nextChild()) {
      if (xml.name().equals("default")) {
        defaultValue = GraphElement.abridge(xml.text().strip());
      } else {
        xml.skip();
      }
    }
    AttributeKey key = new AttributeKey(name, domain, defaultValue);
    if (keys.put(id, key) != null) {
      throw new BadInputException("duplicate key id " + SafeText.quote(id));
    }
    if (!defaultValue.isEmpty() && domain.equals("graph")) {
      visitor.graphAttribute(name, defaultValue);
    } else if (!defaultValue.isEmpty()) {
      InputLimits.requireAtMost(keysWithDefaults.size() + 1L, MAX_DEFAULTS, "keys with a default");
      keysWithDefaults.add(key);
    }
  }

  private void readGraph() throws XMLStreamException {
    if (seenGraph) {
      throw new BadInputException("a second graph: keep one graph to a file");
    }
    seenGraph = true;
    String edgeDefault = xml.attribute("edgedefault", "");
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "node" -> readNode();
        case "edge" -> readEdge(edgeDefault);
        case "data" -> readGraphData();
        case "hyperedge" -> throw new BadInputException("a hyperedge: a link has two ends");
        default -> xml.skip();
      }
      xml.nextEntry();
    }
  }

  private void readGraphData() throws XMLStreamException {
    String id = xml.attribute("key", "");
    AttributeKey key = keys.get(id);
    visitor.graphAttribute(key == null ? id : key.name(), xml.text());
  }

  private void readNode() throws XMLStreamException {
    GraphElement node = new GraphElement(xml.line());
    node.id = xml.required("id");
    readData(node, "node");
    visitor.node(node);
  }

  private void readEdge(String edgeDefault) throws XMLStreamException {
    GraphElement edge = new GraphElement(xml.line());
    edge.id = xml.attribute("id", "");
    edge.source = xml.required("source");
    edge.target = xml.required("target");
    edge.declared =
        switch (xml.attribute("directed", edgeDefault)) {
          case "true", "1", "directed" -> Direction.FORWARD;
          case "false", "0", "undirected" -> Direction.BOTH;
          default -> Direction.UNSTATED;
        };
    readData(edge, "edge");
    visitor.edge(edge);
  }

  private void readData(GraphElement element, String domain) throws XMLStreamException {
    YedDrawing drawing = new YedDrawing();
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "data" -> {
          String id = xml.required("key");
          AttributeKey key = keys.get(id);
          if (key == null) {
            throw new BadInputException("key " + SafeText.quote(id) + " is not declared");
          }
          String text = xml.text(drawing::read);
          if (key.isFor(domain) && !text.isBlank()) {
            element.add(key.name(), text);
          }
        }
        case "graph" -> throw new BadInputException("a graph within a node: ungroup it first");
        default -> xml.skip();
      }
    }
    drawing.addTo(element);
    for (AttributeKey key : keysWithDefaults) {
      if (key.isFor(domain)) {
        element.add(key.name(), key.defaultValue(), Scope.DEFAULT);
      }
    }
  }
}
