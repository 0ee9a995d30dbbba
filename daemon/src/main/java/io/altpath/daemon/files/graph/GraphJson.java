package io.altpath.daemon.files.graph;

import com.google.common.hash.Hashing;
import io.altpath.daemon.files.graph.GraphElement.Scope;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.agrona.collections.Long2LongCounterMap;

/**
 * Reads a graph in JSON: NetworkX's node-link and adjacency forms, the kindred ones of D3, NetJSON,
 * Cytoscape and the JSON Graph Format, or a bare list of edges.
 */
final class GraphJson {
  /** Objects in which tools keep the attributes of a node or edge. */
  private static final Set<String> WRAPPERS =
      Set.of("data", "properties", "attributes", "metadata");

  private final GraphVisitor visitor;
  private final List<String> nodeIds = new ArrayList<>();
  private final Set<String> otherLists = new LinkedHashSet<>();
  private boolean hasEdges;
  private boolean hasAdjacency;
  private boolean directed;

  private GraphJson(GraphVisitor visitor) {
    this.visitor = visitor;
  }

  static void read(TextFile file, GraphVisitor visitor) {
    GraphJson graph = new GraphJson(visitor);
    JsonInput.read(file, graph::readDocument);
    if (graph.hasAdjacency) {
      // It lists neighbours by the position of their node, and the nodes may come after it.
      JsonInput.read(file, graph::readAdjacency);
    } else if (!graph.hasEdges && !graph.otherLists.isEmpty() && !visitor.wantsDemands()) {
      throw new BadInputException(
              "there is no \"links\", \"edges\" or \"adjacency\"; if the links are in "
                  + SafeText.list(graph.otherLists)
                  + ", rename that")
          .at(file.name());
    }
  }

  private GraphJson readDocument(JsonInput json) throws IOException {
    if (json.isArray()) {
      readMixed(json, "[]");
    } else {
      readGraph(json, "");
    }
    return this;
  }

  private void readGraph(JsonInput json, String path) throws IOException {
    json.fields(
        name -> {
          json.nextEntry();
          if (json.isScalar()) {
            String value = json.scalar();
            directed = name.equals("directed") ? value.matches("(?i)true|1") : directed;
            json.withLocation(() -> visitor.graphAttribute(name, value));
          } else if (name.equals("nodes")) {
            readNodes(json, path + name);
          } else if ((name.equals("links") || name.equals("edges")) && json.isArray()) {
            hasEdges = true;
            json.elements(() -> emit(json, visitor::edge, readElement(json, path + name)));
          } else if (name.equals("elements") && json.isArray()) {
            readMixed(json, name);
          } else if (name.matches("graph|elements|data|metadata|units") && json.isObject()) {
            readPart(json, path, name);
          } else if (name.equals("graph") && path.isEmpty()) {
            json.elements(() -> readPair(json));
          } else if (name.equals("demands") && visitor.wantsDemands()) {
            readDemands(json);
          } else {
            hasAdjacency |= name.equals("adjacency") && path.isEmpty();
            if (path.isEmpty()) {
              otherLists.add(name);
            }
            json.skip();
          }
        });
  }

  private void readPart(JsonInput json, String path, String name) throws IOException {
    if (!name.equals("units")) {
      readGraph(json, path + name + ".");
      return;
    }
    for (var unit : readElement(json, name).attributes()) {
      json.withLocation(() -> visitor.graphAttribute("units." + unit.name(), unit.text()));
    }
  }

  /** The adjacency form gives the graph's attributes as pairs of a name and a value. */
  private void readPair(JsonInput json) throws IOException {
    if (!json.isArray()) {
      json.skip();
      return;
    }
    Deque<String> name = new ArrayDeque<>();
    json.elements(
        () -> {
          String key = name.poll();
          if (json.isScalar() && !json.isNull()) {
            String value = json.scalar();
            json.withLocation(
                key == null ? () -> name.add(value) : () -> visitor.graphAttribute(key, value));
          } else if ("demands".equals(key) && visitor.wantsDemands()) {
            readDemands(json);
          } else if ("units".equals(key) && json.isObject()) {
            readPart(json, "", "units");
          } else {
            json.skipAnySize();
          }
        });
  }

  private void readNodes(JsonInput json, String list) throws IOException {
    if (json.isArray()) {
      json.elements(() -> addNode(json, readNode(json, list)));
      return;
    }
    json.fields(
        id -> {
          json.nextEntry();
          GraphElement node = readNode(json, list);
          node.id = id;
          addNode(json, node);
        });
  }

  private static GraphElement readNode(JsonInput json, String list) throws IOException {
    if (json.isObject()) {
      return readElement(json, list);
    }
    GraphElement node = new GraphElement(json.line(), list);
    node.id = text(json);
    return node;
  }

  /** A node with no id goes by its key or name, or else by its position. */
  private void addNode(JsonInput json, GraphElement node) {
    for (String name : List.of("key", "name", "label")) {
      for (var attribute : node.attributes()) {
        node.id = node.id.isEmpty() && attribute.name().equals(name) ? attribute.text() : node.id;
      }
    }
    node.id = node.id.isEmpty() ? String.valueOf(nodeIds.size()) : node.id;
    json.withLocation(
        () -> {
          InputLimits.requireAtMost(nodeIds.size() + 1L, InputLimits.NODES, "nodes");
          InputLimits.requireId("id", node.id);
          nodeIds.add(node.id);
          visitor.node(node);
        });
  }

  /** Reads a list of edges, among which Cytoscape also puts nodes: an id in "data", and no ends. */
  private void readMixed(JsonInput json, String list) throws IOException {
    hasEdges = true;
    json.elements(
        () -> {
          GraphElement element = readElement(json, list);
          if (list.equals("elements") && element.source.isEmpty() && element.target.isEmpty()) {
            addNode(json, element);
          } else {
            emit(json, visitor::edge, element);
          }
        });
  }

  private GraphJson readAdjacency(JsonInput json) throws IOException {
    json.fields(
        name -> {
          if (name.equals("adjacency")) {
            AdjacencyLists lists = new AdjacencyLists();
            json.elements(() -> lists.readNext(json));
          } else {
            json.skip();
          }
        });
    return this;
  }

  /** Reads a list of demands, or an object for each source with a value for each destination. */
  private void readDemands(JsonInput json) throws IOException {
    if (json.isArray()) {
      json.elements(() -> emit(json, visitor::demand, readElement(json, "demands")));
      return;
    }
    json.fields(
        source ->
            json.fields(
                target -> {
                  GraphElement demand = new GraphElement(json.line());
                  if (json.isObject()) {
                    demand = readElement(json, "demands");
                  } else {
                    demand.add("demand", json.scalar());
                  }
                  demand.source = source;
                  demand.target = target;
                  emit(json, visitor::demand, demand);
                }));
  }

  private static void emit(JsonInput json, Consumer<GraphElement> to, GraphElement element) {
    json.withLocation(() -> to.accept(element));
    json.nextEntry();
  }

  private static GraphElement readElement(JsonInput json, String list) throws IOException {
    GraphElement element = new GraphElement(json.line(), list);
    json.fields(
        name -> {
          if (json.isObject()) {
            String prefix = WRAPPERS.contains(name) ? "" : name + ".";
            json.fields(inner -> readField(json, element, prefix + inner, Scope.NESTED));
          } else {
            readField(json, element, name, Scope.OWN);
          }
        });
    return element;
  }

  private static void readField(JsonInput json, GraphElement element, String name, Scope scope)
      throws IOException {
    if (name.equals("pos") && json.isArray()) {
      element.setPosition(items(json));
      return;
    }
    String text = text(json);
    boolean own = scope == Scope.OWN;
    switch (name) {
      case "id" -> element.id = own || element.id.isEmpty() ? text : element.id;
      case "source" -> element.source = own || element.source.isEmpty() ? text : element.source;
      case "target" -> element.target = own || element.target.isEmpty() ? text : element.target;
      default -> json.withLocation(() -> element.add(name, text, scope));
    }
  }

  /** Returns a value, or a list's values between commas. Python's tuples arrive as lists. */
  private static String text(JsonInput json) throws IOException {
    return json.isArray() ? String.join(", ", items(json)) : item(json);
  }

  private static List<String> items(JsonInput json) throws IOException {
    List<String> items = new ArrayList<>();
    json.elements(() -> items.add(item(json)));
    return items;
  }

  /** What is nested deeper stands as a mark, which is refused if it was to be a number. */
  private static String item(JsonInput json) throws IOException {
    if (json.isScalar()) {
      return json.isNull() ? "" : json.scalar();
    }
    json.skip();
    return "…";
  }

  /** The neighbours of each node in turn. An undirected graph lists an edge at both its ends. */
  private final class AdjacencyLists {
    private final Long2LongCounterMap unmatched = new Long2LongCounterMap(0);
    private int node;

    void readNext(JsonInput json) throws IOException {
      if (node == nodeIds.size()) {
        throw json.refuse("there are more lists of neighbours than the " + node + " nodes");
      }
      String source = nodeIds.get(node++);
      json.elements(
          () -> {
            GraphElement edge = readNode(json, "adjacency");
            edge.source = source;
            edge.target = edge.id;
            edge.id = "";
            if (directed || isFirstMention(edge)) {
              emit(json, visitor::edge, edge);
            }
            json.nextEntry();
          });
    }

    private boolean isFirstMention(GraphElement edge) {
      long mirror = key(edge.target, edge.source, edge);
      if (unmatched.get(mirror) > 0) {
        unmatched.decrementAndGet(mirror);
        return false;
      }
      unmatched.incrementAndGet(key(edge.source, edge.target, edge));
      return true;
    }

    private long key(String from, String to, GraphElement edge) {
      int attributes = Set.copyOf(edge.attributes()).hashCode();
      return Hashing.farmHashFingerprint64()
          .hashUnencodedChars(from + '\0' + to + '\0' + attributes)
          .asLong();
    }
  }
}
