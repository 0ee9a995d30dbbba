package io.altpath.daemon.api.server;

import io.altpath.daemon.support.agent.LimitExceededException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Counts what is in use against a limit that a reload may change. Any thread may call. */
final class UsageLimit {
  private final String refusal;
  private final LongSupplier limit;
  private final AtomicLong used = new AtomicLong();

  /** The refusal is a format that takes the limit. */
  UsageLimit(String refusal, LongSupplier limit) {
    this.refusal = refusal;
    this.limit = limit;
  }

  /** The limit set by a key of {@code [limits]}. */
  static UsageLimit of(String key, LongSupplier limit) {
    return new UsageLimit("too many " + key + ": limits." + key + " is %d", limit);
  }

  boolean tryAcquire(long amount) {
    long max = limit.getAsLong();
    return used.getAndUpdate(now -> now + amount <= max ? now + amount : now) + amount <= max;
  }

  void acquire(long amount) {
    if (!tryAcquire(amount)) {
      throw refusal();
    }
  }

  void release(long amount) {
    used.addAndGet(-amount);
  }

  LimitExceededException refusal() {
    return new LimitExceededException(refusal.formatted(limit.getAsLong()));
  }
}
