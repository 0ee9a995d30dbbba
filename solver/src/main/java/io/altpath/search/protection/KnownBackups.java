package io.altpath.search.protection;

import io.altpath.graph.Risk;

/** The answers of earlier searches for backups that still hold. */
public interface KnownBackups {
  /** What {@link #find} returns if it takes a search to say. */
  int UNKNOWN = -2;

  KnownBackups EMPTY = (target, kind, index) -> UNKNOWN;

  /**
   * Adds the cheapest way to a target round a risk to the pool, and returns its number. Returns
   * {@link Labels#NONE} if there is no such way.
   *
   * @param index the risk's {@link Risk#index}
   */
  int find(int target, Risk.Kind kind, int index);
}
