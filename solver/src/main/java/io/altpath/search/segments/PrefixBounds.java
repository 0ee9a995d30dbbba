package io.altpath.search.segments;

/** Lower bounds on the paths from the source to each node, whatever their segments. */
public interface PrefixBounds {
  /** Returns the least cost, or {@code Long.MAX_VALUE} if no path leads there. */
  long cost(int node);

  long delay(int node);
}
