package io.altpath.daemon.schema;

/** Whether a daemon's class uses one path at a time from an ordered list, or two at once. */
public enum ClassKind {
  RANKED,
  SPLIT
}
