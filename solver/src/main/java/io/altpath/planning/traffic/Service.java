package io.altpath.planning.traffic;

/**
 * A kind of call.
 *
 * @param channels what one call takes on every link of its path
 * @param revenue earned by each carried Erlang
 * @param holdingS the mean length of a call
 * @param bestEffort whether it counts only after the QoS services
 */
public record Service(
    String name,
    int channels,
    double revenue,
    double holdingS,
    int maxHops,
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
}
