package io.altpath.daemon.model;

import java.util.OptionalDouble;

/**
 * What this router has measured of the direction of a link that leaves it. An empty figure is
 * unknown.
 *
 * @param tail the id of this router's node
 * @param delayMs half the round trip
 * @param loss the share of probes that got no reply, from 0 to 1
 * @param loadMbps what is offered to the interface, with what its queue drops
 * @param rateMbps the most that the link carried when its queue last overflowed
 */
public record Measurement(
    String tail,
    OptionalDouble delayMs,
    OptionalDouble loss,
    OptionalDouble loadMbps,
    OptionalDouble rateMbps) {

  /** Returns the attributes that follow from it on a link of this stated capacity. */
  public Overlay<LinkDirection> toOverlay(double capacityMbps) {
    LinkDirection.Builder figures = LinkDirection.builder();
    double realMbps = Math.min(capacityMbps, rateMbps.orElse(capacityMbps));
    if (realMbps < capacityMbps) {
      figures.capacityMbps(realMbps);
    }
    // Rounded to the bit, so that a difference prints as its terms do.
    loadMbps.ifPresent(
        load -> figures.availableMbps(Math.max(0, Math.rint((realMbps - load) * 1e6) / 1e6)));
    delayMs.ifPresent(figures::delayMs);
    return figures.build();
  }
}
