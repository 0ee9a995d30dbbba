package io.altpath.daemon.model;

/** A property of a node, or of one direction of a link, that a layer can set by itself. */
public enum Attribute {
  // Of both.
  DOWN,
  SRV6_SID,

  // Of a direction.
  CAPACITY,
  AVAILABLE,
  DELAY,
  METRIC,
  IGP_METRIC,
  GROUPS,
  SRLGS,
  ADDRESSES,
  LABEL,

  // Of a node.
  NAME,
  COORDINATES,
  OVERLOADED,
  MAX_LABELS,
  PREFIXES,
  SID_INDEX,
  SRGB,
  DRAINED
}
