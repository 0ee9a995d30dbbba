package io.altpath.daemon.model.igp.view;

import io.altpath.daemon.model.graph.Distances;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.graph.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One area's arcs for one address family, between routers that go by their index in the view.
 * Distances are computed from a router when first asked for, and serve every prefix. Thread-safe.
 */
final class AreaGraph {
  static final long UNREACHABLE = Distances.NONE;

  /**
   * An adjacency that the IGP forwards over.
   *
   * @param doubt why it cannot be said where packets go that take it, or null
   */
  record Edge(int tail, int head, long metric, Hop hop, @Nullable String doubt) {}

  final IgpArea.Kind kind;

  private final BitSet noTransit;
  private final Edge[] edges;
  private final Distances forwards;
  private final LeavingArcs entering;
  private final Map<Integer, long[]> distances = new ConcurrentHashMap<>();

  AreaGraph(IgpArea.Kind kind, int routers, List<Edge> edges, BitSet noTransit) {
    this.kind = kind;
    this.noTransit = noTransit;
    this.edges = edges.toArray(Edge[]::new);
    forwards =
        new Distances(routers, edges.size(), i -> this.edges[i].tail, i -> this.edges[i].head);
    entering = new LeavingArcs(routers, edges.size(), i -> edges.get(i).head);
  }

  List<Edge> edges() {
    return Arrays.asList(edges);
  }

  boolean isTransit(int router) {
    return !noTransit.get(router);
  }

  boolean isBackbone() {
    return kind == IgpArea.Kind.BACKBONE;
  }

  /** Whether a router has an adjacency here. */
  boolean contains(int router) {
    return forwards.edgesFrom(router).length > 0;
  }

  boolean areAdjacent(int one, int other) {
    for (int i : forwards.edgesFrom(one)) {
      if (edges[i].head == other) {
        return true;
      }
    }
    return false;
  }

  long distance(int from, int to) {
    return contains(from) ? distancesFrom(from)[to] : UNREACHABLE;
  }

  /** Adds the edges of all shortest paths from a router to some others, under their tails. */
  void addShortestPaths(int from, List<Integer> targets, Map<Integer, List<Edge>> found) {
    long[] distance = distancesFrom(from);
    Set<Integer> seen = new HashSet<>(targets);
    Deque<Integer> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      int head = open.pop();
      for (int i : entering.of(head)) {
        Edge edge = edges[i];
        if (distance[edge.tail] == distance[head] - edge.metric && leaves(edge.tail, from)) {
          found.computeIfAbsent(edge.tail, tail -> new ArrayList<>(2)).add(edge);
          if (seen.add(edge.tail)) {
            open.push(edge.tail);
          }
        }
      }
    }
  }

  private boolean leaves(int router, int source) {
    return router == source || !noTransit.get(router);
  }

  private long[] distancesFrom(int source) {
    long[] known = distances.get(source);
    return known != null ? known : distances.computeIfAbsent(source, this::dijkstra);
  }

  private long[] dijkstra(int source) {
    return forwards.from(
        List.of(new Distances.Reached(source, 0)),
        i -> leaves(edges[i].tail, source) ? edges[i].metric : Distances.NONE,
        Network.ABSENT);
  }
}
