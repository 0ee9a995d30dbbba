package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.agent.LimitExceededException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Counts what is in use against a limit that a reload may change. Any thread may call. */
public final class UsageLimit {
  private final String refusal;
  private final LongSupplier limit;
  private final AtomicLong used = new AtomicLong();

  /** The refusal is a format that takes the limit. */
  public UsageLimit(String refusal, LongSupplier limit) {
    this.refusal = refusal;
    this.limit = limit;
  }

  /** The limit set by a key of {@code [limits]}. */
  public static UsageLimit of(String key, LongSupplier limit) {
    return new UsageLimit("too many " + key + ": limits." + key + " is %d", limit);
  }

  public boolean tryAcquire(long amount) {
    long max = limit.getAsLong();
    return used.getAndUpdate(now -> now + amount <= max ? now + amount : now) + amount <= max;
  }

  public void acquire(long amount) {
    if (!tryAcquire(amount)) {
      throw refusal();
    }
  }

  public void release(long amount) {
    used.addAndGet(-amount);
  }

  public LimitExceededException refusal() {
    return new LimitExceededException(refusal.formatted(limit.getAsLong()));
  }
}
