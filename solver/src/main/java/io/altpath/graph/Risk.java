package io.altpath.graph;

/**
 * Something that can fail.
 *
 * @param index a link's or node's index in its network, or an SRLG's unsigned number
 */
public record Risk(Kind kind, int index) {
  /** The kinds of failure. */
  public enum Kind {
    LINK,
    NODE,
    SRLG
  }
}
