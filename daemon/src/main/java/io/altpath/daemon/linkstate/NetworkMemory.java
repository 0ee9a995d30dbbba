package io.altpath.daemon.linkstate;

import io.altpath.daemon.linkstate.events.Changes;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;

/**
 * The link state's share of the memory account: the published state, and beside it the next one
 * while that is built. A command is refused only if it is large or makes the network grow, so a
 * failure is always applied. Conductor only, except where noted.
 */
final class NetworkMemory {
  private static final String SUBJECT = "this network";

  private final MemoryGrant grant;
  private final long largeBytes;
  private LinkState published;
  private long commandBytes;
  private long rebuildBytes;
  private volatile long replacedBytes;

  NetworkMemory(MemoryAccount account, LinkState initial) {
    this.grant = account.open(MemoryUse.NETWORK);
    this.largeBytes = account.limitBytes() / 16;
    this.published = initial;
    grant.force(initial.heapBytes());
  }

  /** Applies a command if there is room. After a refusal the builder must be thrown away. */
  Changes apply(Command command, LinkStateBuilder next) {
    long bytes = commandBytes + HeapEstimate.whileApplying(command, next.size());
    // The ledger has already made its change, and the journal must hear of it.
    if (bytes - commandBytes > largeBytes && !(command instanceof BookingChange)) {
      grant.resize(published.heapBytes() + bytes + HeapEstimate.ofIndices(next.size()), SUBJECT);
    }
    long bytesBefore = next.heapBytes();
    Changes changes = next.apply(command);
    long rebuild = next.isReshaped() ? HeapEstimate.ofIndices(next.size()) : rebuildBytes;
    if (next.heapBytes() > bytesBefore) {
      grant.resize(published.heapBytes() + bytes + rebuild, SUBJECT);
    } else {
      grant.force(published.heapBytes() + bytes + rebuild);
    }
    commandBytes = bytes;
    rebuildBytes = rebuild;
    return changes;
  }

  /** Whether so much waits to be published that more should not join it. */
  boolean isPublishingDue() {
    return commandBytes > largeBytes;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  void onPublished(LinkState state) {
    replacedBytes += commandBytes + rebuildBytes;
    commandBytes = 0;
    rebuildBytes = 0;
    published = state;
    grant.force(state.heapBytes());
  }

  /** Any thread may call. */
  long replacedBytes() {
    return replacedBytes;
  }
}
