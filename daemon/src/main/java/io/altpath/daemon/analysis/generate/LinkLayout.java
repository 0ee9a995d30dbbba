package io.altpath.daemon.analysis.generate;

/** How the pairs of nodes to link are chosen. Either way the network is connected. */
public enum LinkLayout {
  /**
   * A ring through all nodes, then pairs at random, with no node more than two links above the
   * mean. By default it has 4n links, and 2 to 10 at each node.
   */
  RANDOM(8),
  /**
   * Doar and Leslie's model: the chance of a link falls exponentially with its length, scaled to
   * give the mean degree. The first links form a tree.
   */
  DOAR_LESLIE(4);

  private final int defaultDegree;

  LinkLayout(int defaultDegree) {
    this.defaultDegree = defaultDegree;
  }

  /** The mean number of links at a node in the papers' experiments. */
  public int defaultDegree() {
    return defaultDegree;
  }
}
