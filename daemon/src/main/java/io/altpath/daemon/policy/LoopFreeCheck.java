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
  private IgpDistances beforeConvergence = new IgpDistances(state, false);
  private IgpDistances afterConvergence = beforeConvergence;

  boolean isDownstream(LinkState now, int neighbour, int router, int destination) {
    if (!now.equals(state)) {
      state = now;
      beforeConvergence = reuseIfSame(beforeConvergence, new IgpDistances(now, false));
      afterConvergence =
          reuseIfSame(
              afterConvergence, reuseIfSame(beforeConvergence, new IgpDistances(now, true)));
    }
    return beforeConvergence.between(neighbour, destination)
            < beforeConvergence.between(router, destination)
        && afterConvergence.between(neighbour, destination)
            < afterConvergence.between(router, destination);
  }

  private static IgpDistances reuseIfSame(IgpDistances old, IgpDistances fresh) {
    return old.hasSameMetrics(fresh) ? old : fresh;
  }
}
