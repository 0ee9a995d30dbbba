package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.search.core.Adjacency;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;

/**
 * Knows which nodes lie behind a cut node, as seen from a source, by Hopcroft and Tarjan's search
 * for biconnected components. No loopless path comes back to the cut node from there. Arcs count
 * both ways, so a cut that only their directions make is missed, which is safe.
 */
final class CutNodes {
  private final Adjacency out;
  private final Adjacency in;
  private final int[] order;
  private final int[] positions;
  private final int[] lowest;
  private final int[] parents;
  private final int[] seenEdges;
  private final int[] cutNodes;
  private int source = NONE;
  private int count;

  CutNodes(SearchGraph graph) {
    out = graph.out();
    in = graph.in();
    order = new int[graph.nodes()];
    positions = new int[graph.nodes()];
    lowest = new int[graph.nodes()];
    parents = new int[graph.nodes()];
    seenEdges = new int[graph.nodes()];
    cutNodes = new int[graph.nodes()];
  }

  void searchFrom(int from) {
    if (from == source) {
      return;
    }
    source = from;
    count = 0;
    Arrays.fill(positions, NONE);
    discover(from, NONE);
    int node = from;
    while (node != NONE) {
      node = step(node);
    }
    cutNodes[from] = NONE;
    for (int i = 1; i < count; i++) {
      int parent = parents[order[i]];
      cutNodes[order[i]] = lowest[order[i]] >= positions[parent] ? parent : cutNodes[parent];
    }
  }

  /** Whether every path from the source to a node passes a neighbour of that node. */
  boolean isBehind(int node, int neighbour) {
    return cutNodes[node] == neighbour;
  }

  /** Moves on to a node's next undiscovered neighbour, or back to its parent. */
  private int step(int node) {
    int outgoing = out.end(node) - out.start(node);
    int edges = outgoing + in.end(node) - in.start(node);
    for (int i = seenEdges[node]; i < edges; i++) {
      int next =
          i < outgoing
              ? out.neighbour(out.start(node) + i)
              : in.neighbour(in.start(node) + i - outgoing);
      if (positions[next] == NONE) {
        seenEdges[node] = i + 1;
        discover(next, node);
        return next;
      }
      lowest[node] = Math.min(lowest[node], positions[next]);
    }
    int parent = parents[node];
    if (parent != NONE) {
      lowest[parent] = Math.min(lowest[parent], lowest[node]);
    }
    return parent;
  }

  private void discover(int node, int parent) {
    parents[node] = parent;
    seenEdges[node] = 0;
    positions[node] = count;
    lowest[node] = count;
    order[count++] = node;
  }
}
