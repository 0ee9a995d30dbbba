package io.altpath.daemon.model.igp;

import org.jspecify.annotations.Nullable;

/**
 * A link that both its routers list in one area. A LAN has one between each two of its routers.
 *
 * @param id the same in every area that has the link
 * @param forward leaves the router with the lower system id
 * @param lan the LAN that it crosses, if any
 */
public record IgpLink(String id, Direction forward, Direction back, @Nullable Pseudonode lan) {
  /**
   * An adjacency, with the router that it leads to.
   *
   * @param port the interface that it leaves by, as either end describes it
   */
  public record Direction(
      IgpRouter from, IgpRouter to, IgpAdjacency adjacency, IgpAdjacency.Port port) {}
}
