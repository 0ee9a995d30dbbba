package io.altpath.search.core;

import io.altpath.graph.Network;

/** The nodes and links that one search must keep off. */
public record Bans(Marks nodes, Marks links) implements StepFilter {
  /** Bans nothing, to begin with. */
  public Bans(SearchGraph graph) {
    this(new Marks(graph.nodes()), new Marks(graph.links()));
  }

  @Override
  public boolean stops(int arc, int node, long cost, int hops, long delay) {
    return forbids(arc, node);
  }

  /** Whether a step over an arc to a node is banned. */
  public boolean forbids(int arc, int node) {
    return nodes.has(node) || links.has(Network.linkOf(arc));
  }
}
