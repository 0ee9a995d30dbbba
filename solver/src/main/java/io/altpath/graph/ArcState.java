package io.altpath.graph;

import java.util.Set;

/**
 * The state of one direction of a link.
 *
 * @param delayNs the delay, or {@link #UNKNOWN_DELAY}
 * @param groups the admin groups
 */
public record ArcState(
    long capacityBps,
    long availableBps,
    long delayNs,
    long metric,
    Set<String> groups,
    boolean down) {
  public static final long UNKNOWN_DELAY = -1;
  public static final long MAX_METRIC = 0xFFFF_FFFFL;

  public ArcState {
    requireWithin("capacity in bit/s", capacityBps, 0, Units.MAX);
    requireWithin("available bandwidth in bit/s", availableBps, 0, capacityBps);
    requireWithin("delay in ns", delayNs, UNKNOWN_DELAY, Units.MAX);
    requireWithin("metric", metric, 0, MAX_METRIC);
    groups = Set.copyOf(groups);
  }

  /** A direction that is up and in no group. */
  public ArcState(long capacityBps, long availableBps, long delayNs, long metric) {
    this(capacityBps, availableBps, delayNs, metric, Set.of(), false);
  }

  public ArcState withDown(boolean isDown) {
    return new ArcState(capacityBps, availableBps, delayNs, metric, groups, isDown);
  }

  private static void requireWithin(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be from " + least + " to " + most + ", not " + value);
    }
  }
}
