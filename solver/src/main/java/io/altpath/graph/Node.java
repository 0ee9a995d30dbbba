package io.altpath.graph;

/**
 * A router.
 *
 * @param overloaded whether it may only start or end a path
 */
public record Node(String id, boolean overloaded, boolean down) {
  /** A node that is up and carries transit. */
  public Node(String id) {
    this(id, false, false);
  }
}
