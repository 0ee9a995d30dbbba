package io.altpath.daemon.files.graph;

/** Is given what a graph file holds, in the file's order. Its refusals gain their place. */
public interface GraphVisitor {
  /** Takes an attribute of the whole graph. It may come after the edges that it bears on. */
  default void graphAttribute(String name, String text) {}

  default void node(GraphElement node) {}

  default void edge(GraphElement edge) {}

  /**
   * Demands are passed over unread unless they are wanted, so that they cannot spoil a topology.
   */
  default boolean wantsDemands() {
    return false;
  }

  default void demand(GraphElement demand) {}
}
