package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Dijkstra;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;

/**
 * The tree of the cheapest or the fastest paths from a source, laid out in preorder. So the nodes
 * below any node are one range of <i>places</i>, and the arcs that could lead into them from
 * elsewhere are one range of <i>cross arcs</i>.
 */
final class SourceTree {
  private final SearchGraph graph;
  private final boolean byDelay;
  private final Dijkstra search;
  private final int[] parents;
  private final int[] places;
  private final int[] sizes;
  private final int[] nodesByPlace;
  private final int[] crossStarts;
  private final byte[] crossTails;
  private int[] crossArcs = {};

  SourceTree(SearchGraph graph, boolean byDelay) {
    this.graph = graph;
    this.byDelay = byDelay;
    search = new Dijkstra(graph.nodes());
    parents = new int[graph.nodes()];
    places = new int[graph.nodes()];
    sizes = new int[graph.nodes()];
    nodesByPlace = new int[graph.nodes()];
    crossStarts = new int[graph.nodes() + 1];
    crossTails = new byte[graph.nodes()];
  }

  void grow(int source) {
    // Until the cross arcs are listed, their starts are free to hold the order of settling.
    int[] settled = crossStarts;
    int count = 0;
    search.start(source);
    Adjacency out = graph.out();
    for (int node = search.settle(); node != NONE; node = search.settle()) {
      settled[count++] = node;
      parents[node] = node == source ? NONE : graph.network().tail(search.arc(node));
      sizes[node] = 1;
      int end = graph.passes(node, source) ? out.end(node) : 0;
      for (int edge = out.start(node); edge < end; edge++) {
        long total = Costs.sum(weight(node), byDelay ? out.delay(edge) : out.cost(edge));
        search.offer(out.neighbour(edge), out.arc(edge), total, hops(node) + 1);
      }
    }
    layOut(settled, count);
    listCrossArcs(source, count);
  }

  boolean reaches(int node) {
    return search.reaches(node);
  }

  /** Returns the cost or delay of a node's path, or {@code Long.MAX_VALUE} if it has none. */
  long weight(int node) {
    return search.cost(node);
  }

  int hops(int node) {
    return search.hops(node);
  }

  /** Returns the last arc of a node's path. */
  int arc(int node) {
    return search.arc(node);
  }

  /**
   * Returns by how much an arc, as it is now, makes the way to its head heavier than the tree's.
   */
  long excess(int arc, int tail, int head) {
    return Costs.sum(weight(tail), byDelay ? graph.delay(arc) : graph.cost(arc)) - weight(head);
  }

  int place(int node) {
    return places[node];
  }

  /** Returns the place past the last node below one. */
  int end(int node) {
    return places[node] + sizes[node];
  }

  int nodeAt(int place) {
    return nodesByPlace[place];
  }

  /** Returns the first of the cross arcs into the nodes from a place on. */
  int crossStart(int place) {
    return crossStarts[place];
  }

  int crossArc(int index) {
    return crossArcs[index];
  }

  /** Returns 1 if a cross arc leaves the node at a place, and else 0. */
  int isCrossTail(int place) {
    return crossTails[place];
  }

  /** Takes the nodes in an order that has each after its parent. */
  private void layOut(int[] order, int count) {
    for (int i = count - 1; i > 0; i--) {
      int node = order[i];
      places[node] = sizes[parents[node]];
      sizes[parents[node]] += sizes[node];
    }
    places[order[0]] = 0;
    nodesByPlace[0] = order[0];
    for (int i = 1; i < count; i++) {
      int node = order[i];
      places[node] += places[parents[node]];
      nodesByPlace[places[node]] = node;
    }
  }

  /** They are all but the arcs of the tree, and those back from a child. */
  private void listCrossArcs(int source, int count) {
    Adjacency in = graph.in();
    if (crossArcs.length < in.edges() - count + 1) {
      crossArcs = new int[2 * graph.links() - count + 1];
    }
    Arrays.fill(crossTails, (byte) 0);
    int listed = 0;
    for (int place = 0; place < count; place++) {
      int node = nodesByPlace[place];
      crossStarts[place] = listed;
      for (int edge = in.start(node), end = in.end(node); edge < end; edge++) {
        int tail = in.neighbour(edge);
        if (in.arc(edge) != arc(node)
            && parents[tail] != node
            && reaches(tail)
            && graph.passes(tail, source)) {
          crossArcs[listed++] = in.arc(edge);
          crossTails[places[tail]] = 1;
        }
      }
    }
    crossStarts[count] = listed;
  }
}
