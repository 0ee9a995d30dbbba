package io.altpath.search.core;

/** Keeps a search from steps that cannot help. */
public interface StepFilter {
  /** Whether a path that would have these figures may not reach a node over an arc. */
  boolean stops(int arc, int node, long cost, int hops, long delay);
}
