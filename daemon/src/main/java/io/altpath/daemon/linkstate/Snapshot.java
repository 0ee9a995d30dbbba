package io.altpath.daemon.linkstate;

import io.altpath.graph.Network;

/**
 * What the conductor publishes.
 *
 * @param settled the network with whatever sits out a hold-down still down; the same object as
 *     {@link #network()} when nothing does
 * @param heldDown how many links and nodes do
 * @param epoch rises when a link or node comes, goes, fails, returns or ends its hold-down, and
 *     when a node changes; a change of a link's figures leaves it alone
 */
public record Snapshot(LinkState state, Network settled, int heldDown, long epoch) {
  /** A state in which nothing is held down. */
  public Snapshot(LinkState state) {
    this(state, state.network(), 0, 0);
  }

  public Network network() {
    return state.network();
  }
}
