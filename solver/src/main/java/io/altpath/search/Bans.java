package io.altpath.search;

import io.altpath.graph.Network;

/** The nodes and links that one search must keep off. */
public record Bans(Marks nodes, Marks links) {
  /** Bans nothing, to begin with. */
  public Bans(Graph graph) {
    this(new Marks(graph.nodes()), new Marks(graph.links()));
  }

  public void clear() {
    nodes.clear();
    links.clear();
  }

  /** Whether a step over an arc to a node is banned. */
  public boolean forbids(int arc, int node) {
    return nodes.has(node) || links.has(Network.linkOf(arc));
  }
}
