package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import org.jspecify.annotations.Nullable;

/** Chooses a call's path. The conductor's thread calls. */
public interface Admission {
  /** Exactly one of the two is set. */
  record Decision(@Nullable Path path, @Nullable NoPath noPath) {}

  /** The network as the ledger has it. */
  interface Room {
    /** A recent snapshot. Its available bandwidths may lack the latest bookings. */
    Snapshot snapshot();

    /** Whether one of its arcs has so much room, with all bookings counted. */
    boolean has(int arc, long bps);

    /**
     * Returns a snapshot with the same indices whose available bandwidths are exact, at some cost.
     */
    Snapshot exactSnapshot();
  }

  /** Returns a path of the room's network with room for the call, or why there is none. */
  Decision admit(CallTerms terms, Room room);

  /** Whether a class's calls need a segment list, which a change of the IGP makes stale. */
  default boolean limitsSegments(String className) {
    return false;
  }

  /** Returns a call's path with its present segment list, or null if it no longer fits. */
  default @Nullable Path encode(CallTerms terms, Path bare) {
    return bare;
  }
}
