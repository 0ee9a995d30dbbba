package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.memory.Revocable;

/**
 * The memory of the responses that gRPC has queued for a client that is not reading. It is charged
 * from when the call stops being ready until this is closed. Any thread may call.
 */
final class UnreadResponses implements Revocable, AutoCloseable {
  /**
   * What gRPC queues before it reports a call as not ready, with Netty's objects for each write.
   */
  private static final int SEND_QUEUE_BYTES = 128 << 10;

  private final long sinceNs = System.nanoTime();
  private final Runnable drop;
  private final MemoryGrant grant;

  /** {@code drop} must discard the responses, which only a reset of the stream can. */
  UnreadResponses(MemoryAccount memory, Runnable drop) {
    this.drop = drop;
    this.grant = memory.open(MemoryUse.RESPONSES, this);
  }

  /** Charges the queue, and the response that has filled it. */
  void charge(Object last) {
    grant.force(SEND_QUEUE_BYTES + (long) ResponseMarshaller.size(last));
  }

  @Override
  public void revoke() {
    drop.run();
  }

  @Override
  public long stalledNs() {
    return System.nanoTime() - sinceNs;
  }

  @Override
  public void close() {
    grant.close();
  }
}
