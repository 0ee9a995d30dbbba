package io.altpath.daemon.support.memory;

import io.altpath.daemon.support.agent.LimitExceededException;
import org.jspecify.annotations.Nullable;

/** One holder's bytes in the {@link MemoryAccount}. Any thread may call. */
public final class MemoryGrant implements AutoCloseable {
  final MemoryUse use;
  final @Nullable Revocable holder;
  private final MemoryAccount account;

  // Guarded by the account.
  long bytes;
  boolean closed;

  MemoryGrant(MemoryAccount account, MemoryUse use, @Nullable Revocable holder) {
    this.account = account;
    this.use = use;
    this.holder = holder;
  }

  /** Sets the size, or changes nothing and returns false if there is no room or it is closed. */
  public boolean tryResize(long newBytes) {
    return account.resize(this, newBytes, false);
  }

  /**
   * Sets the size, or refuses.
   *
   * @param what the subject of the refusal, such as "this batch"
   */
  public void resize(long newBytes, String what) {
    if (!tryResize(newBytes)) {
      throw refusal(newBytes, what);
    }
  }

  /** Sets the size even if there is no room, for what is already in memory or must get through. */
  public void force(long newBytes) {
    account.resize(this, newBytes, true);
  }

  /** Says why a size was not granted, and whether to retry or to raise the heap. */
  public LimitExceededException refusal(long newBytes, String what) {
    return account.refusal(this, newBytes, what);
  }

  /** Gives the bytes back, for good. Closing twice does no harm. */
  @Override
  public void close() {
    account.close(this);
  }
}
