package io.altpath.daemon.files.graph;

import io.altpath.daemon.support.input.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;

/** Reads SNDlib's XML format. */
final class SndlibXml {
  private final XmlInput xml;
  private final GraphVisitor visitor;
  private boolean geographical;

  private SndlibXml(XmlInput xml, GraphVisitor visitor) {
    this.xml = xml;
    this.visitor = visitor;
  }

  static void read(TextFile file, GraphVisitor visitor) {
    XmlInput.read(file, xml -> new SndlibXml(xml, visitor).readChildren());
  }

  private void readChildren() throws XMLStreamException {
    for (; xml.nextChild(); xml.nextEntry()) {
      switch (xml.name()) {
        case "meta", "networkStructure", "links", "demands" -> readChildren();
        case "nodes" -> {
          geographical = !xml.attribute("coordinatesType", "").equals("pixel");
          readChildren();
        }
        case "unit" -> visitor.graphAttribute("unit", xml.text());
        case "node" -> readNode();
        case "link" -> readLink();
        case "demand" -> readDemand();
        default -> xml.skip();
      }
    }
  }

  private void readNode() throws XMLStreamException {
    GraphElement node = new GraphElement(xml.line());
    node.id = xml.required("id");
    Map<String, String> values = values();
    if (geographical) {
      node.setPosition(
          List.of(
              values.getOrDefault("coordinates/x", ""), values.getOrDefault("coordinates/y", "")));
    }
    visitor.node(node);
  }

  private void readLink() throws XMLStreamException {
    GraphElement link = SndlibLinks.link(xml.line(), xml.attribute("id", ""));
    withEnds(link)
        .forEach(
            (path, value) -> {
              switch (path) {
                case "preInstalledModule/capacity" ->
                    SndlibLinks.add(link, SndlibLinks.CAPACITY, value);
                case "routingCost" -> SndlibLinks.add(link, SndlibLinks.ROUTING_COST, value);
                case "setupCost" -> SndlibLinks.add(link, SndlibLinks.SETUP_COST, value);
                case "addModule/capacity" ->
                    SndlibLinks.add(link, SndlibLinks.MODULE_CAPACITY, value);
                case "addModule/cost" -> SndlibLinks.add(link, SndlibLinks.MODULE_COST, value);
                case "preInstalledModule/cost" -> {}
                default -> link.add(path, value);
              }
            });
    visitor.edge(link);
  }

  private void readDemand() throws XMLStreamException {
    if (!visitor.wantsDemands()) {
      xml.skip();
      return;
    }
    GraphElement demand = new GraphElement(xml.line());
    Map<String, String> values = withEnds(demand);
    demand.add("demand", values.getOrDefault("demandValue", ""));
    if (values.containsKey("maxPathLength")) {
      demand.add("max_path_length", values.get("maxPathLength"));
    }
    visitor.demand(demand);
  }

  /** Consumes a link or demand, sets its ends, and returns its other values. */
  private Map<String, String> withEnds(GraphElement element) throws XMLStreamException {
    Map<String, String> values = values();
    element.source = Objects.requireNonNullElse(values.remove("source"), "");
    element.target = Objects.requireNonNullElse(values.remove("target"), "");
    return values;
  }

  /** Consumes the current element, and returns the first text under each parent and name. */
  private Map<String, String> values() throws XMLStreamException {
    Map<String, String> values = new LinkedHashMap<>();
    while (xml.nextChild()) {
      collect("", values);
    }
    return values;
  }

  private void collect(String parent, Map<String, String> values) throws XMLStreamException {
    String name = xml.name();
    String text = xml.text(child -> collect(name + "/", values)).strip();
    if (!text.isEmpty()) {
      values.putIfAbsent(parent + name, GraphElement.abridge(text));
      GraphElement.requireAttributeCount(values.size());
    }
  }
}
