package io.altpath.daemon.files.frr;

import com.google.common.collect.Maps;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.pairing.AdvertisedDirection;
import io.altpath.daemon.model.pairing.DirectionPairing;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** What {@code show ip ospf mpls-te database json} or its IS-IS twin prints. */
public final class TeDatabase {
  private static final Set<Long> MAX_OSPF_METRICS = Set.of(0xFFFFL);

  /** RFC 5305's highest metric, and the highest that it still routes by. */
  private static final Set<Long> MAX_ISIS_METRICS = Set.of(0xFF_FFFFL, 0xFF_FFFEL);

  private final Map<String, NodeRecord> vertices = new TreeMap<>(DirectionPairing.NATURAL);
  private final Set<String> nodeIds = new HashSet<>();
  private final List<AdvertisedDirection> edges = new ArrayList<>();
  private boolean isOspf;

  private TeDatabase() {}

  /** Reads a saved database as a topology, which has yet to be resolved. */
  public static Topology read(TextFile file, Warnings warnings) {
    return JsonInput.read(file, new TeDatabase()::readDump).topology(warnings);
  }

  /** The edges, between the ids of their routers. */
  private List<AdvertisedDirection> directions() {
    return edges.stream()
        .map(
            edge ->
                new AdvertisedDirection(byRouter(edge.near()), byRouter(edge.far()), edge.stated()))
        .toList();
  }

  private AdvertisedDirection.End byRouter(AdvertisedDirection.End byVertex) {
    NodeRecord router = vertices.get(byVertex.router());
    return router == null ? byVertex : new AdvertisedDirection.End(router.id(), byVertex.port());
  }

  private Topology topology(Warnings warnings) {
    List<NodeRecord> routers = List.copyOf(vertices.values());
    Topology.Builder topology = Topology.newBuilder();
    List<AdvertisedDirection> directions = directions();
    Set<String> withoutTransit = routersAtMaximumMetric(directions, warnings);
    for (NodeRecord router : routers) {
      topology.addNodes(
          NodeMessages.toMessage(router).toBuilder()
              .setOverloaded(withoutTransit.contains(router.id())));
    }
    DirectionPairing.pair(routers, directions, warnings)
        .forEach(link -> topology.addLinks(LinkMessages.toMessage(link)));
    return topology.build();
  }

  /** The TE database has no overload bit, but a router may also refuse transit by its metrics. */
  private Set<String> routersAtMaximumMetric(
      List<AdvertisedDirection> directions, Warnings warnings) {
    Set<Long> maxima = isOspf ? MAX_OSPF_METRICS : MAX_ISIS_METRICS;
    Predicate<AdvertisedDirection> atMaximum =
        each -> maxima.contains(each.stated().values().igpMetric().orElse(0));
    Map<String, Boolean> allAtMaximum = new HashMap<>();
    directions.forEach(
        each ->
            allAtMaximum.merge(each.near().router(), atMaximum.test(each), Boolean::logicalAnd));
    Set<String> routers = Maps.filterValues(allAtMaximum, all -> all).keySet();
    routers.forEach(
        router ->
            warnings.count("router", "with the maximum metric on every link: taken as overloaded"));
    directions.stream()
        .filter(each -> atMaximum.test(each) && !routers.contains(each.near().router()))
        .forEach(
            each ->
                warnings.count(
                    "edge", "with the maximum IGP metric: the IGP avoids it, but a class may not"));
    return routers;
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
      case "name" -> isOspf = json.scalar().contains("OSPF");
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
      throw e.at("line " + line + ": " + kind + id);
    }
    InputLimits.requireAtMost(vertices.size(), InputLimits.NODES, "vertices");
    // Two directions in two address families.
    InputLimits.requireAtMost(edges.size(), 4L * InputLimits.LINKS, "edges");
  }

  private void addVertex(JsonFields fields) {
    String vertexId = fields.text("vertex-id").orElse("");
    InputLimits.requireId("vertex-id", vertexId);
    String id = fields.address("router-id").orElse(vertexId);
    NodeRecord.Builder node = NodeRecord.builder(id);
    fields.text("name").ifPresent(node::name);
    fields.whole("msd", 255).filter(msd -> msd > 0).ifPresent(node::maxLabels);
    if (vertices.containsKey(vertexId) || !nodeIds.add(id)) {
      throw new BadInputException("duplicate router " + SafeText.quote(id));
    }
    vertices.put(vertexId, node.build().values());
  }

  private void addEdge(JsonFields fields) {
    edges.add(TeEdge.read(fields));
  }
}
