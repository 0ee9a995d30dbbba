package io.altpath.search.core;

import io.altpath.graph.Network;

/** The nodes and links that one search must keep off. */
public record Exclusions(StampedIntSet nodes, StampedIntSet links) implements StepFilter {
  /** Excludes nothing, to begin with. */
  public Exclusions(SearchGraph graph) {
    this(new StampedIntSet(graph.nodes()), new StampedIntSet(graph.links()));
  }

  @Override
  public boolean stops(int arc, int node, long cost, int hops, long delay) {
    return forbids(arc, node);
  }

  /** Whether a step over an arc to a node is excluded. */
  public boolean forbids(int arc, int node) {
    return nodes.has(node) || links.has(Network.linkOf(arc));
  }
}
