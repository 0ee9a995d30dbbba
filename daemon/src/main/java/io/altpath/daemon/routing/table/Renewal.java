package io.altpath.daemon.routing.table;

/** What is due for a table. Each does all that those before it would. */
enum Renewal {
  NONE,
  /** A repair, if a route has lost its first choice or can have its first path. */
  CHECK,
  REPAIR,
  /** Computing it whole, which renews its automatic thresholds. */
  WHOLE;

  Renewal atLeast(Renewal other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
