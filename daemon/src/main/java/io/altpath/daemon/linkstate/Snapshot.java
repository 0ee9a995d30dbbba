package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.graph.Network;
import org.jspecify.annotations.Nullable;

/**
 * What the conductor publishes.
 *
 * @param settled the network with whatever sits out a hold-down still down; the same object as
 *     {@link #network()} when nothing does
 * @param heldDown how many links and nodes do
 * @param epoch rises when a link or node comes, goes, fails, returns or ends its hold-down, and
 *     when a node changes; a change of a link's figures leaves it alone
 * @param igp what the routers forward on, as the feed that gave the links has it; null without one.
 *     It can change while the generation and the epoch do not
 */
public record Snapshot(
    LinkState state, Network settled, int heldDown, long epoch, @Nullable ForwardingView igp) {
  private static final long HYPOTHETICAL_EPOCH = -1;

  public Snapshot(LinkState state, Network settled, int heldDown, long epoch) {
    this(state, settled, heldDown, epoch, null);
  }

  /** A state in which nothing is held down. */
  public Snapshot(LinkState state) {
    this(state, state.network(), 0, 0);
  }

  /** A state that is only asked about. No table is current in it, and nothing is cached from it. */
  public static Snapshot hypothetical(
      LinkState state, Network settled, int heldDown, @Nullable ForwardingView igp) {
    return new Snapshot(state, settled, heldDown, HYPOTHETICAL_EPOCH, igp);
  }

  public boolean isHypothetical() {
    return epoch == HYPOTHETICAL_EPOCH;
  }

  public Network network() {
    return state.network();
  }
}
