package io.altpath.daemon.routing.table;

import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.memory.Revocable;

/**
 * One table's share of the memory account, which grows as the table is computed. A table is let in
 * only with room for a second copy, since its successor is computed while it still serves.
 */
final class TableMemory implements Revocable, AutoCloseable {
  /** The account is asked only when a table has grown by this much. */
  private static final int STEP_BYTES = 64 << 10;

  private final MemoryGrant grant;
  private final Runnable onRevoked;
  private volatile boolean revoked;
  private long bytes;
  private long wantedBytes;

  /** The listener is called on any thread, and may not block. */
  TableMemory(MemoryAccount account, Runnable onRevoked) {
    this.onRevoked = onRevoked;
    this.grant = account.open(MemoryUse.TABLES, this);
  }

  /** Whether the account could make a grant now. */
  static boolean hasRoom(MemoryAccount account, long bytes) {
    try (MemoryGrant trial = account.open(MemoryUse.TABLES)) {
      return trial.tryResize(bytes);
    }
  }

  /** Like {@link #reserve}, but cheap enough to call for each route. */
  void grow(long tableBytes, long replacedBytes) {
    if (revoked || tableBytes >= bytes + STEP_BYTES) {
      reserve(tableBytes, replacedBytes);
    }
  }

  /**
   * Makes room for a table, or refuses.
   *
   * @param replacedBytes the size of the table that it replaces, whose second copy was allowed for
   */
  void reserve(long tableBytes, long replacedBytes) {
    bytes = tableBytes;
    wantedBytes = 2 * tableBytes;
    if (tableBytes <= replacedBytes && !revoked) {
      grant.force(tableBytes);
    } else {
      grant.resize(wantedBytes - replacedBytes, "this table");
    }
  }

  /** Charges just the finished table. */
  void settle(long tableBytes) {
    bytes = tableBytes;
    grant.force(tableBytes);
  }

  long bytes() {
    return bytes;
  }

  /** The room that it would take to start afresh and get as far. */
  long wantedBytes() {
    return wantedBytes;
  }

  boolean isRevoked() {
    return revoked;
  }

  @Override
  public void revoke() {
    revoked = true;
    onRevoked.run();
  }

  @Override
  public void close() {
    grant.close();
  }
}
