package io.altpath.daemon.api.server;

import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.memory.Revocable;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Iterator;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes one call's responses as fast as they are read, and accounts for the memory behind them:
 * what was computed, and the snapshot that it pins once the network has moved on. Any thread may
 * call.
 *
 * @param <R> the type of the responses
 */
final class ResponseWriter<R> implements Revocable {
  private static final long PINNED_STEP_BYTES = 16 << 10;

  private final ServerCallStreamObserver<R> call;
  private final ResponseWriters shared;
  private final Executor workers;
  private final MemoryGrant memory;
  private final Runnable onEnd;
  private final AtomicInteger signals = new AtomicInteger();
  private final AtomicBoolean ended = new AtomicBoolean();
  private final AtomicLong computedBytes = new AtomicLong();
  private volatile long networkBytes;
  private volatile long replacedAtStart = Long.MAX_VALUE;
  private volatile long pinnedBytes;
  private volatile @Nullable Iterator<R> responses;
  private volatile boolean blocked;
  private volatile long blockedSinceNs;

  /** Runs {@code onEnd} once, when the responses are sent or no longer wanted. */
  ResponseWriter(StreamObserver<R> call, ResponseWriters shared, Executor workers, Runnable onEnd) {
    this.workers = workers;
    this.call = (ServerCallStreamObserver<R>) call;
    this.shared = shared;
    this.onEnd = onEnd;
    this.memory = shared.memory.open(MemoryUse.RESPONSES, this);
    this.call.setOnCancelHandler(this::end);
    this.call.setOnReadyHandler(this::signal);
  }

  /** Computes the responses on the caller's thread, from the present link state. */
  void compute(Function<LongConsumer, Iterator<R>> computation) {
    try {
      if (!ended.get()) {
        long replacedBytes = shared.conductor.replacedBytes();
        networkBytes = shared.conductor.state().heapBytes();
        replacedAtStart = replacedBytes;
        responses = computation.apply(this::reserve);
        signal();
      }
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  /** Charges as much of its snapshot as later ones may have replaced. */
  void onNewState(long replacedBytes) {
    long bytes = Math.min(networkBytes, replacedBytes - replacedAtStart);
    if (bytes >= pinnedBytes + PINNED_STEP_BYTES) {
      pinnedBytes = bytes;
      try {
        reserve(0);
      } catch (LimitExceededException e) {
        fail(e);
      }
    }
  }

  @Override
  public void revoke() {
    fail(MemoryAccount.revocation());
  }

  @Override
  public long stalledNs() {
    return blocked ? Math.max(0, System.nanoTime() - blockedSinceNs) : 0;
  }

  void fail(RuntimeException cause) {
    if (end()) {
      shared.errors.refuse(call, cause);
    }
  }

  private void reserve(long bytes) {
    long total = computedBytes.addAndGet(bytes) + pinnedBytes;
    if (!memory.tryResize(total)) {
      String advice = bytes > 0 ? ", or ask for one destination or fewer paths" : "";
      throw new LimitExceededException(memory.refusal(total, "the answer").getMessage() + advice);
    }
  }

  /** The count keeps the writing on one worker at a time, and loses no signal. */
  private void signal() {
    blocked = false;
    if (signals.getAndIncrement() == 0) {
      workers.execute(
          () -> {
            for (int seen = signals.get(); seen > 0; seen = signals.addAndGet(-seen)) {
              write();
            }
          });
    }
  }

  private void write() {
    Iterator<R> rest = responses;
    try {
      while (rest != null && !ended.get()) {
        if (!rest.hasNext()) {
          if (end()) {
            call.onCompleted();
          }
        } else if (call.isReady()) {
          call.onNext(rest.next());
        } else {
          blockedSinceNs = System.nanoTime();
          blocked = true;
          return;
        }
      }
    } catch (RuntimeException e) {
      fail(e);
    }
    if (ended.get()) {
      responses = null;
    }
  }

  /** Returns whether this was the first to end the call. */
  private boolean end() {
    if (ended.getAndSet(true)) {
      return false;
    }
    responses = null;
    memory.close();
    shared.remove(this);
    onEnd.run();
    return true;
  }
}
