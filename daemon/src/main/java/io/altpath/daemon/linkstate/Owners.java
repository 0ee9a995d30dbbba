package io.altpath.daemon.linkstate;

/** Who decides that a node or link exists. Any other owner is a feed, by its name. */
public final class Owners {
  /** From the topology file, or from a state that was saved with no owners. */
  public static final String UNCLAIMED = "";

  public static final String API = "api";

  private Owners() {}

  public static boolean isFeed(String owner) {
    return !owner.equals(UNCLAIMED) && !owner.equals(API);
  }
}
