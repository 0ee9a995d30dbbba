package io.altpath.daemon.linkstate.journal;

import com.google.common.base.Suppliers;
import com.google.common.hash.Funnels;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A hash of what a topology file says, however it is laid out. It ties a saved state to the file
 * that it grew from. It is computed at first use, and then lets go of the topology.
 */
public final class TopologyFingerprint {
  private final Supplier<Long> value;
  private final Supplier<Optional<Topology>> asVersion1;

  /** Takes a resolved topology, and what release 1.0 made of its file if that may differ. */
  public TopologyFingerprint(Topology resolved, Supplier<Optional<Topology>> asVersion1) {
    this.value = Suppliers.memoize(() -> hash(resolved));
    this.asVersion1 = asVersion1;
  }

  public long value() {
    return value.get();
  }

  /** Whether release 1.0, which read the file differently, gave it this value. */
  boolean wasAtVersion1(long saved) {
    return asVersion1.get().filter(read -> hash(read) == saved).isPresent();
  }

  static long hash(Topology topology) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    try {
      topology.writeTo(Funnels.asOutputStream(hasher));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return hasher.hash().asLong();
  }
}
