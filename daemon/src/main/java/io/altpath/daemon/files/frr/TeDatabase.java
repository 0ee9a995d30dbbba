package io.altpath.daemon.files.frr;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** What {@code show ip ospf mpls-te database json} or its IS-IS twin prints. */
public final class TeDatabase {
  private final FrrOverrides mapping;
  private final Consumer<BadInputException> badEntries;
  private final Map<String, Node> vertices = new TreeMap<>(TeEdgePair.NATURAL);
  private final Set<String> nodeIds = new HashSet<>();
  private final List<TeEdge> edges = new ArrayList<>();

  private TeDatabase(FrrOverrides mapping, Consumer<BadInputException> badEntries) {
    this.mapping = mapping;
    this.badEntries = badEntries;
  }

  /** Reads a saved database as a topology, which has yet to be resolved. */
  public static Topology read(TextFile file, Warnings warnings) {
    Consumer<BadInputException> refuse =
        refusal -> {
          throw refusal;
        };
    return parse(file, FrrOverrides.PLAIN, refuse).topology(warnings);
  }

  /** Parses a dump, leaving out the vertices and edges that it hands to {@code badEntries}. */
  public static TeDatabase parse(
      TextFile file, FrrOverrides mapping, Consumer<BadInputException> badEntries) {
    return JsonInput.read(file, new TeDatabase(mapping, badEntries)::readDump);
  }

  /** Reads the id in a listing of one vertex. It is empty if there is none. */
  public static String readRouterId(TextFile file) {
    if (!isJson(file)) {
      return "";
    }
    JsonFields vertex = JsonInput.read(file, JsonFields::read);
    return vertex.address("router-id").or(() -> vertex.text("vertex-id")).orElse("");
  }

  /** With no database, FRR answers in words or not at all. */
  public static boolean isJson(TextFile reply) {
    return reply.sizeBytes() > 0 && reply.head().stripLeading().startsWith("{");
  }

  /** The routers as FRR gives them, by vertex id. */
  public Map<String, Node> vertices() {
    return vertices;
  }

  public Topology topology(Warnings warnings) {
    Topology.Builder topology = Topology.newBuilder();
    vertices.values().forEach(node -> topology.addNodes(mapping.overlay(node)));
    Set<String> linkIds = new HashSet<>();
    for (TeEdgePair pair : TeEdgePair.match(edges, warnings)) {
      Node from = vertices.get(pair.out().near().vertex());
      Node to = vertices.get(pair.out().far().vertex());
      if (from == null || to == null) {
        warnings.count("link", "dropped, as the database lacks a router at one end");
        continue;
      }
      var link = pair.toLink(from.getId(), to.getId(), mapping);
      if (linkIds.add(link.getId())) {
        topology.addLinks(link);
      } else {
        warnings.count("link", "dropped for having the addresses of another");
      }
    }
    return topology.build();
  }

  private TeDatabase readDump(JsonInput json) throws IOException {
    json.fields(
        name -> {
          if (name.equals("ted")) {
            json.fields(part -> readPart(json, part));
          } else {
            json.skip();
          }
        });
    return this;
  }

  private void readPart(JsonInput json, String part) throws IOException {
    switch (part) {
      case "vertices" -> json.elements(() -> readEntry(json, "vertex", this::addVertex));
      case "edges" -> json.elements(() -> readEntry(json, "edge", this::addEdge));
      default -> json.skip();
    }
  }

  private void readEntry(JsonInput json, String kind, Consumer<JsonFields> add) throws IOException {
    int line = json.line();
    JsonFields fields = JsonFields.read(json);
    try {
      add.accept(fields);
    } catch (BadInputException e) {
      String id = fields.text(kind + "-id").map(text -> " " + SafeText.quote(text)).orElse("");
      badEntries.accept(e.at("line " + line + ": " + kind + id));
    }
    InputLimits.requireAtMost(vertices.size(), InputLimits.NODES, "vertices");
    // Two directions in two address families.
    InputLimits.requireAtMost(edges.size(), 4L * InputLimits.LINKS, "edges");
  }

  private void addVertex(JsonFields fields) {
    String vertexId = fields.text("vertex-id").orElse("");
    InputLimits.requireId("vertex-id", vertexId);
    Node.Builder node = Node.newBuilder().setId(fields.address("router-id").orElse(vertexId));
    fields.text("name").ifPresent(node::setName);
    fields
        .whole("msd", 255)
        .filter(msd -> msd > 0)
        .map(Long::intValue)
        .ifPresent(node::setMaxLabels);
    if (vertices.containsKey(vertexId) || !nodeIds.add(node.getId())) {
      throw new BadInputException("duplicate router " + SafeText.quote(node.getId()));
    }
    vertices.put(vertexId, node.build());
  }

  private void addEdge(JsonFields fields) {
    edges.add(TeEdge.of(fields, mapping));
  }
}
