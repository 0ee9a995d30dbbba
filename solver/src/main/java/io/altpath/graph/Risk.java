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

  /** Names the risk, such as "link ab". */
  public String describe(Network network) {
    return switch (kind) {
      case LINK -> "link " + network.link(index).id();
      case NODE -> "node " + network.node(index).id();
      case SRLG -> "SRLG " + Integer.toUnsignedString(index);
    };
  }
}
