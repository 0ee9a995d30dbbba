package io.altpath.daemon.output.pcep;

import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.policy.delegation.DelegationAgent;
import io.altpath.daemon.policy.delegation.PathBooker;
import io.altpath.daemon.support.memory.MemoryAccount;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/** What the sessions of one PCE share. */
record PcepContext(
    DelegationAgent agent,
    EventHistory events,
    MemoryAccount memory,
    IntSupplier maxPaths,
    LongSupplier clockNs) {
  PathBooker booker() {
    return agent.booker();
  }

  long nowNs() {
    return clockNs.getAsLong();
  }
}
