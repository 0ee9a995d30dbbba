package io.altpath.daemon.files.frr;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;

/** Writes what FRR would print. Router N has the id 10.255.0.N. */
public final class TeDatabaseSample {
  private record Entry(int from, int to, String local, String remote, String attributes) {}

  private final TreeSet<Integer> routers = new TreeSet<>();
  private final List<Entry> edges = new ArrayList<>();
  private int cost = 10;

  /** The square 1-2-4-3. */
  public static TeDatabaseSample square() {
    return new TeDatabaseSample().link(1, 2).link(2, 4).link(1, 3).link(3, 4);
  }

  public static String id(int a, int b) {
    return "10.0.%d%d.%d-10.0.%d%d.%d".formatted(a, b, a, a, b, b);
  }

  public TeDatabaseSample router(int n) {
    routers.add(n);
    return this;
  }

  /** Sets the IGP metric of all edges. */
  public TeDatabaseSample cost(int value) {
    cost = value;
    return this;
  }

  public TeDatabaseSample link(int a, int b) {
    return link(a, b, "");
  }

  public TeDatabaseSample link(int a, int b, String attributes) {
    String subnet = "10.0." + a + b + ".";
    return link(a, b, subnet + a, subnet + b, attributes);
  }

  TeDatabaseSample link(int a, int b, String atA, String atB, String attributes) {
    return edge(a, b, atA, atB, attributes).edge(b, a, atB, atA, attributes);
  }

  public TeDatabaseSample edge(int from, int to, String local, String remote, String attributes) {
    edges.add(new Entry(from, to, local, remote, attributes));
    return router(from).router(to);
  }

  public TeDatabaseSample withoutEdge(int from, int to) {
    edges.removeIf(edge -> edge.from == from && edge.to == to);
    return this;
  }

  public TeDatabaseSample shuffled(long seed) {
    Collections.shuffle(edges, new Random(seed));
    return this;
  }

  public String database() {
    return "{'ted': {'vertices': [%s],\n'edges': [\n%s]}}"
        .formatted(
            routers.stream().map(TeDatabaseSample::vertex).collect(joining(",")),
            edges.stream().map(this::edge).collect(joining(",\n")))
        .replace('\'', '"');
  }

  private static String vertex(int n) {
    return "{\"vertex-id\": %d, \"name\": \"r%d\", \"router-id\": \"10.255.0.%d\"}"
        .formatted(n, n, n);
  }

  private String edge(Entry edge) {
    String family = edge.local.contains(":") ? "-v6" : "";
    return ("{'edge-id': '%s', 'local-vertex-id': %d, 'remote-vertex-id': %d, 'metric': %d,"
            + " 'edge-attributes': {'local-address%s': '%s', 'remote-address%s': '%s'%s}}")
        .formatted(
            edge.local,
            edge.from,
            edge.to,
            cost,
            family,
            edge.local,
            family,
            edge.remote,
            edge.attributes.isEmpty() ? "" : ", " + edge.attributes);
  }
}
