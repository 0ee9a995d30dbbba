package io.altpath.daemon.policy;

/** How packets are made to follow a path. */
public enum Encoding {
  /** A segment routing header of End and End.X SIDs. */
  SRV6,
  /** A stack of node and adjacency labels. */
  MPLS,
  /** The next hop alone; the IGP takes over from there. */
  FIRST_HOP
}
