package io.altpath.daemon.files.topology;

import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads NetworkX's node-link JSON. Attributes that mean nothing to us are passed over. */
final class NodeLinkJson {
  private final JsonInput json;
  private final TopologyCollector collector;
  private boolean directed;

  private NodeLinkJson(JsonInput json, TopologyCollector collector) {
    this.json = json;
    this.collector = collector;
  }

  static void read(TextFile file, TopologyCollector collector) {
    JsonInput.read(file, json -> new NodeLinkJson(json, collector).readGraph());
  }

  private TopologyCollector readGraph() throws IOException {
    json.fields(
        name -> {
          switch (name) {
            case "directed" -> directed = json.bool();
            case "nodes" -> json.elements(this::readNode);
            case "links", "edges" -> json.elements(this::readLink);
            default -> json.skip();
          }
        });
    if (directed) {
      collector.editLinks(
          link -> true,
          link -> {
            link.setOneWay(true);
            collector.warnings().count("link", AttributeNames.DIRECTED);
          });
    }
    return collector;
  }

  private void readNode() throws IOException {
    Row row = new Row(json.line());
    StringBuilder id = new StringBuilder();
    List<Double> position = new ArrayList<>();
    json.fields(
        name -> {
          if (name.equals("id")) {
            id.append(text());
          } else if (name.equals("pos") && json.isArray()) {
            json.elements(() -> position.add(json.number()));
          } else {
            put(row, AttributeNames.ofNode(name));
          }
        });
    json.withLocation(
        () -> {
          Node.Builder node = AttributeNames.node(id.toString(), row);
          if (position.size() >= 2 && !node.hasLatitude()) {
            AttributeNames.setCoordinates(
                node, position.get(0), position.get(1), collector.warnings());
          }
          collector.add(row.line(), node.build());
        });
  }

  private void readLink() throws IOException {
    Row row = new Row(json.line());
    Map<String, String> ends = new HashMap<>();
    json.fields(
        name -> {
          if (name.equals("source") || name.equals("target")) {
            ends.put(name, text());
          } else if (name.equals("reverse") && json.isObject()) {
            json.fields(field -> put(row, AttributeNames.ofLink("reverse_" + field)));
          } else {
            put(row, AttributeNames.ofLink(name));
          }
        });
    String source = ends.get("source");
    String target = ends.get("target");
    if (source == null || target == null) {
      throw json.refuse((source == null ? "source" : "target") + " is missing");
    }
    json.withLocation(() -> collector.add(row.line(), collector.link(source, target, row).build()));
  }

  private void put(Row row, @Nullable Heading heading) throws IOException {
    if (heading == null) {
      json.skip();
    } else {
      AttributeNames.put(row, heading, text(), collector.warnings());
    }
  }

  /** Returns a value, or a list's values between commas. Python's tuples arrive as lists. */
  private String text() throws IOException {
    if (!json.isArray()) {
      return json.scalar();
    }
    List<String> items = new ArrayList<>();
    json.elements(() -> items.add(json.scalar()));
    return String.join(", ", items);
  }
}
