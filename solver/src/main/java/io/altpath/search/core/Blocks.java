package io.altpath.search.core;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.graph.Network;
import java.util.Arrays;

/**
 * The biconnected components of a graph's links, by Hopcroft and Tarjan's depth-first search. Every
 * loopless path between two nodes passes the same blocks in the same order.
 *
 * <p>Arcs count both ways, so a cut that only their directions make is missed, which is safe. So is
 * keeping the blocks after links are lost.
 */
public final class Blocks {
  /** How many arcs may be lost before a repair pays for finding the new cuts. */
  private static final int MAX_LOST_ARCS = 16;

  private final SearchGraph graph;
  private final int[] blockOfLink;
  private final int[] linksInBlock;
  private final int[] preorder;
  private final int[] positions;
  private final int[] lowest;
  private final int[] parents;
  private final int[] seenEdges;
  private final int[] blockOfNode;
  private int count;
  private long revision = ArcLosses.NEVER;
  private long checkedAt = ArcLosses.NEVER;
  private int arcCount;

  public Blocks(SearchGraph graph) {
    this.graph = graph;
    blockOfLink = new int[graph.links()];
    linksInBlock = new int[graph.nodes()];
    preorder = new int[graph.nodes()];
    positions = new int[graph.nodes()];
    lowest = new int[graph.nodes()];
    parents = new int[graph.nodes()];
    seenEdges = new int[graph.nodes()];
    blockOfNode = new int[graph.nodes()];
  }

  /** Finds the blocks of the graph as it is now. */
  public void update() {
    if (revision == graph.losses().revision()) {
      return;
    }
    revision = graph.losses().revision();
    checkedAt = revision;
    arcCount = graph.out().edges();
    count = 0;
    Arrays.fill(positions, NONE);
    for (int root = 0; root < graph.nodes(); root++) {
      if (positions[root] == NONE) {
        discover(root, NONE);
        int node = root;
        while (node != NONE) {
          node = step(node);
        }
      }
    }
    numberBlocks();
  }

  /** Keeps the last blocks if they hold every link and few are lost, or else updates them. */
  public void updateIfStale() {
    Adjacency out = graph.out();
    boolean stale = revision == ArcLosses.NEVER || arcCount - out.edges() > MAX_LOST_ARCS;
    boolean mayHaveGained = !graph.losses().areAllSince(checkedAt);
    checkedAt = graph.losses().revision();
    for (int edge = 0; mayHaveGained && edge < out.edges() && !stale; edge++) {
      stale = of(out.arc(edge)) == NONE;
    }
    if (stale) {
      update();
    }
  }

  /** Returns the number of an arc's block. */
  public int of(int arc) {
    return blockOfLink[Network.linkOf(arc)];
  }

  /** Whether an arc's link is the only way between its ends. */
  public boolean isBridge(int arc) {
    return linksInBlock[of(arc)] == 1;
  }

  /** A block goes by its first node below the cut node, and a link by its deeper end. */
  private void numberBlocks() {
    for (int node : preorder) {
      int parent = parents[node];
      boolean opens = parent == NONE || lowest[node] >= positions[parent];
      blockOfNode[node] = opens ? node : blockOfNode[parent];
    }
    Arrays.fill(blockOfLink, NONE);
    Arrays.fill(linksInBlock, 0);
    Adjacency out = graph.out();
    for (int node = 0; node < graph.nodes(); node++) {
      for (int edge = out.start(node); edge < out.end(node); edge++) {
        if (of(out.arc(edge)) == NONE) {
          int other = out.neighbour(edge);
          int block = blockOfNode[positions[node] > positions[other] ? node : other];
          blockOfLink[Network.linkOf(out.arc(edge))] = block;
          linksInBlock[block]++;
        }
      }
    }
  }

  /** Moves on to a node's next undiscovered neighbour, or back to its parent. */
  private int step(int node) {
    Adjacency out = graph.out();
    Adjacency in = graph.in();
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
    preorder[count++] = node;
  }
}
