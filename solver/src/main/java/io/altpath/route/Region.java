package io.altpath.route;

/**
 * The priority regions, best first. A meets every request; the B regions miss some and C misses
 * all, but acceptably; D is not acceptable.
 */
public enum Region {
  A,
  B1,
  B2,
  B3,
  B4,
  B5,
  B6,
  C,
  D
}
