package io.altpath.route;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a path in use first while it is feasible, in the best path's region and nearly as cheap.
 *
 * @param inUse gives a destination's path in use, perhaps of an earlier network, or null
 * @param tolerance how much dearer than the best it may be: 0.1 for 10%
 */
public record Hysteresis(IntFunction<@Nullable Path> inUse, double tolerance) {
  public static final Hysteresis NONE = new Hysteresis(destination -> null, 0);
}
