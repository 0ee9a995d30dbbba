package io.altpath.daemon.policy.load;

import io.altpath.route.Path;
import java.util.Set;

/**
 * The links that a policy's traffic loads.
 *
 * @param path the way by which it is ranked
 * @param arcs those of every way that packets may take, in that path's network
 */
public record LoadedWay(Path path, Set<Integer> arcs) {}
