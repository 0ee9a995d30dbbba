package io.altpath.daemon.model;

import java.util.List;

/** A whole network. Each link has an id, and its ends are among the nodes. */
public record TopologyRecord(List<NodeRecord> nodes, List<LinkRecord> links) {
  public static final TopologyRecord EMPTY = new TopologyRecord(List.of(), List.of());
}
