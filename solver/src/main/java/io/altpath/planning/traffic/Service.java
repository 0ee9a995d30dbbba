package io.altpath.planning.traffic;

import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.TrafficClass;

/**
 * A kind of call.
 *
 * @param channels what one call takes on every link of its path
 * @param revenue earned by each carried Erlang
 * @param holdingS the mean length of a call
 * @param maxDelayNs of each path, or {@link TrafficClass#ANY_DELAY}
 * @param bestEffort whether it counts only after the QoS services
 */
public record Service(
    String name,
    int channels,
    double revenue,
    double holdingS,
    int maxHops,
    long maxDelayNs,
    boolean realTime,
    boolean bestEffort) {
  public static final int MAX_CHANNELS = 1_000_000;

  public Service {
    if (channels < 1 || channels > MAX_CHANNELS) {
      throw new IllegalArgumentException("a call takes from 1 to " + MAX_CHANNELS + " channels");
    }
    if (!(revenue > 0 && holdingS > 0 && maxHops > 0)) {
      throw new IllegalArgumentException("revenue, holding time and hop bound must be above 0");
    }
  }

  public boolean boundsDelay() {
    return maxDelayNs != TrafficClass.ANY_DELAY;
  }

  /** Whether a plan may give a path to this service: it is usable, and within both bounds. */
  public boolean admits(Network network, int[] path) {
    if (path.length > maxHops || !Plan.isUsable(network, path)) {
      return false;
    }
    long totalNs = 0;
    for (int i = 0; boundsDelay() && i < path.length && totalNs <= maxDelayNs; i++) {
      totalNs += delayNs(network, path[i]);
    }
    return totalNs <= maxDelayNs;
  }

  /** Returns an arc's delay as a bound sees it: an unknown one exceeds every bound. */
  public static long delayNs(Network network, int arc) {
    ArcState state = network.state(arc);
    return state == null || state.delayNs() == ArcState.UNKNOWN_DELAY
        ? Units.MAX + 1
        : state.delayNs();
  }
}
