package io.altpath.search.core;

import org.agrona.collections.IntArrayList;

/**
 * Brings a frontier up to date after its graph has lost arcs. A loss makes no path better, so a
 * node whose labels all keep off the lost arcs has them still, and only the others are grown again.
 * The labels that are replaced stay in the pool until the next new frontier.
 */
public final class FrontierRepair implements StepFilter {
  private final SearchGraph graph;
  private final Frontier frontier;
  private final StampedIntSet damaged;
  private final StampedIntSet bordering;
  private final IntArrayList damagedNodes = new IntArrayList();
  private final IntArrayList neighbours = new IntArrayList();
  private boolean[] isLost = {};

  public FrontierRepair(SearchGraph graph, Frontier frontier) {
    this.graph = graph;
    this.frontier = frontier;
    damaged = new StampedIntSet(graph.nodes());
    bordering = new StampedIntSet(graph.nodes());
  }

  /** Repairs the frontier if it has this source and little is lost, and says whether it did. */
  public boolean repair(int source) {
    if (!frontier.differsOnlyByLosses(source)) {
      return false;
    }
    findDamage();
    if (damagedNodes.size() > graph.nodes() / 2) {
      return false;
    }
    findNeighbours();
    frontier.regrow(damagedNodes, neighbours, this);
    return frontier.differsOnlyByLosses(source);
  }

  /** Whether the last repair grew a node's labels again. */
  public boolean isDamaged(int node) {
    return damaged.has(node);
  }

  @Override
  public boolean stops(int arc, int node, long cost, int hops, long delay) {
    return !damaged.has(node);
  }

  /** One pass is enough, since every label comes after its parent. */
  private void findDamage() {
    Labels labels = frontier.labels();
    ArcLosses losses = graph.losses();
    long revision = frontier.revision();
    if (isLost.length < labels.size()) {
      isLost = new boolean[labels.size() + labels.size() / 4];
    }
    damaged.clear();
    damagedNodes.clear();
    for (int label = 1; label < labels.size(); label++) {
      isLost[label] =
          isLost[labels.parent(label)] || losses.isLostSince(labels.arc(label), revision);
      if (isLost[label] && !damaged.has(labels.node(label))) {
        damaged.add(labels.node(label));
        damagedNodes.addInt(labels.node(label));
      }
    }
  }

  private void findNeighbours() {
    Adjacency in = graph.in();
    bordering.clear();
    neighbours.clear();
    for (int i = 0; i < damagedNodes.size(); i++) {
      int node = damagedNodes.getInt(i);
      for (int edge = in.start(node); edge < in.end(node); edge++) {
        int tail = in.neighbour(edge);
        if (!damaged.has(tail) && !bordering.has(tail)) {
          bordering.add(tail);
          neighbours.addInt(tail);
        }
      }
    }
  }
}
