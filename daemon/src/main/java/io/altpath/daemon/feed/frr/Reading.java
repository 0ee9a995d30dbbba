package io.altpath.daemon.feed.frr;

import io.altpath.v1.Topology;
import java.util.List;

/**
 * What FRR knew at one moment.
 *
 * @param topology resolved
 * @param routerId the node that FRR runs on, or empty if it has yet to say
 */
record Reading(Topology topology, String routerId, List<String> warnings) {
  static final Reading NONE = new Reading(Topology.getDefaultInstance(), "", List.of());
}
