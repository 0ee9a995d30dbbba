package io.altpath.daemon.model;

/** A link or a node, by its id. */
public record ElementId(boolean isLink, String id) {
  public static ElementId link(String id) {
    return new ElementId(true, id);
  }

  public static ElementId node(String id) {
    return new ElementId(false, id);
  }

  @Override
  public String toString() {
    return (isLink ? "link " : "node ") + id;
  }
}
