package io.altpath.qos;

/** A figure of a path that ranking keeps low. */
public enum Objective {
  COST,
  HOPS,
  DELAY
}
