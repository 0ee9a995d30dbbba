package io.altpath.daemon.policy.steering;

import io.altpath.route.Path;
import java.util.Set;

/**
 * Where steered packets really go: over some links that the head end chooses, and then by the IGP.
 * Where that has several ways, the figures are the worst among them.
 *
 * @param dearest the way of the greatest cost
 * @param arcs those of all the ways
 * @param delayNs unknown if that of any link is
 * @param heldDown whether something on a way sits out a hold-down
 */
record SteeredWay(Path dearest, Set<Integer> arcs, long delayNs, int hops, boolean heldDown) {}
