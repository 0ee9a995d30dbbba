package io.altpath.daemon.feed.frr;

import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import java.io.IOException;
import java.util.List;

/** A copy of one FRR daemon's database, for as long as one connection lasts. For one thread. */
interface DatabaseCopy {
  /**
   * Returns whether the daemon's counters have moved since the last call. It must cost the same
   * however large the database is, as it is asked many times a second.
   */
  boolean seemsChanged(long nowNs) throws IOException;

  /** Compares the daemon's index with the last one, and fetches what differs. */
  LinkStateDatabase synchronise() throws IOException;

  /** Adds to the links what the daemon knows besides its database. */
  default List<AreaLinks> complete(List<AreaLinks> links, String self) throws IOException {
    return links;
  }
}
