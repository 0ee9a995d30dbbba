package io.altpath.planning.traffic;

/**
 * A Poisson stream of calls between two different nodes.
 *
 * @param service an index into {@link Traffic#services()}
 * @param erlangs the mean number of calls in progress if none were lost; above 0
 */
public record Demand(int source, int destination, int service, double erlangs) {
  public Demand {
    if (source == destination || !(erlangs > 0 && Double.isFinite(erlangs))) {
      throw new IllegalArgumentException("a demand needs two nodes and a finite load above 0");
    }
  }

  /** Whether one search from the source serves both demands. */
  public boolean hasSourceAndServiceOf(Demand other) {
    return source == other.source && service == other.service;
  }
}
