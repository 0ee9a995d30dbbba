package io.altpath.daemon.model.igp;

import java.util.List;

/**
 * An OSPF area or an IS-IS level: the scope of one shortest-path computation.
 *
 * @param id such as "0.0.0.1" or "level-2"
 */
public record IgpArea(String id, Kind kind, List<IgpRouter> routers, List<Pseudonode> pseudonodes) {
  /** An area's place in the hierarchy. */
  public enum Kind {
    /** OSPF's area 0, or level 2. */
    BACKBONE,
    /** Another OSPF area, or level 1. */
    NORMAL,
    /** An OSPF stub area or NSSA, which AS-external prefixes do not enter. */
    STUB
  }

  public IgpArea {
    routers = List.copyOf(routers);
    pseudonodes = List.copyOf(pseudonodes);
  }
}
