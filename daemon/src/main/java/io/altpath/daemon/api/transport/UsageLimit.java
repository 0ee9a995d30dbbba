package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.agent.LimitExceededException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/** Counts what is in use against a key of {@code [limits]}. Any thread may call. */
public final class UsageLimit {
  private final String key;
  private final IntSupplier limit;
  private final AtomicInteger used = new AtomicInteger();

  /** Asks for the limit each time, since a reload may change it. */
  public UsageLimit(String key, IntSupplier limit) {
    this.key = key;
    this.limit = limit;
  }

  public boolean tryAcquire() {
    int max = limit.getAsInt();
    return used.getAndUpdate(now -> now < max ? now + 1 : now) < max;
  }

  public void acquire() {
    if (!tryAcquire()) {
      throw refusal();
    }
  }

  public void release() {
    used.decrementAndGet();
  }

  public LimitExceededException refusal() {
    return refusal(key, limit.getAsInt());
  }

  static LimitExceededException refusal(String key, int limit) {
    return new LimitExceededException("too many " + key + ": limits." + key + " is " + limit);
  }
}
