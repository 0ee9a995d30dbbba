package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.LinkState;

/**
 * Tells which neighbours are strictly closer to a destination by IGP metric. A packet that is
 * handed to one never comes back, even if other routers steer by the same rule.
 *
 * <p>The IGP may not have heard that something is down: not yet, or never, if it is down only by an
 * operator's word. So a neighbour must be closer both with and without it. For one thread.
 */
final class LoopFreeCheck {
  private LinkState state = LinkState.EMPTY;
  private IgpDistances unaware = new IgpDistances(state, false);
  private IgpDistances aware = unaware;

  boolean isCloser(LinkState now, int neighbour, int router, int destination) {
    if (!now.equals(state)) {
      state = now;
      unaware = renewed(unaware, new IgpDistances(now, false));
      aware = renewed(aware, renewed(unaware, new IgpDistances(now, true)));
    }
    return unaware.between(neighbour, destination) < unaware.between(router, destination)
        && aware.between(neighbour, destination) < aware.between(router, destination);
  }

  private static IgpDistances renewed(IgpDistances old, IgpDistances fresh) {
    return old.isLike(fresh) ? old : fresh;
  }
}
