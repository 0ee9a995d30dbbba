package io.altpath.daemon.files.traffic;

import io.altpath.planning.traffic.Demand;

/** A demand's identity, by the indices of one network and matrix. */
record DemandKey(int source, int destination, int service) {
  static DemandKey of(Demand demand) {
    return new DemandKey(demand.source(), demand.destination(), demand.service());
  }
}
