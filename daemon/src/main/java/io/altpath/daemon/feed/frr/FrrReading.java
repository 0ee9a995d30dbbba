package io.altpath.daemon.feed.frr;

import io.altpath.v1.Topology;
import java.util.List;

/**
 * What FRR knew at one moment.
 *
 * @param topology resolved
 * @param routerId the node that FRR runs on, or empty if it has yet to say
 */
record FrrReading(Topology topology, String routerId, List<String> warnings) {
  static final FrrReading NONE = new FrrReading(Topology.getDefaultInstance(), "", List.of());
}
