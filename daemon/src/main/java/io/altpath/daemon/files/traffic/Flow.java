package io.altpath.daemon.files.traffic;

import io.altpath.planning.traffic.Demand;

/** What tells one demand from another, by the indices of one network and matrix. */
record Flow(int source, int destination, int service) {
  static Flow of(Demand demand) {
    return new Flow(demand.source(), demand.destination(), demand.service());
  }
}
