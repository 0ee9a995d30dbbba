package io.altpath.daemon.api.server;

import io.altpath.daemon.api.messages.WatchMessages;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.UsageLimit;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.lookup.RouteWatch;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.memory.Revocable;
import io.altpath.v1.WatchResponse;
import io.grpc.stub.ServerCallStreamObserver;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The thread that serves all watchers in turn, each only while it reads. */
final class WatchCalls implements AutoCloseable {
  private static final long TIME_SLICE_NS = TimeUnit.MILLISECONDS.toNanos(5);

  /** Ending a watcher that holds less would cost more than it frees. */
  private static final long MIN_REVOCABLE_BYTES = 256 << 10;

  private final class Watcher implements Revocable {
    final RouteWatch watch;
    final ServerCallStreamObserver<WatchResponse> call;
    final MemoryGrant grant = memory.open(MemoryUse.RESPONSES, this);
    volatile long heapBytes;
    long changesSeen = -1;

    Watcher(RouteWatch watch, ServerCallStreamObserver<WatchResponse> call) {
      this.watch = watch;
      this.call = call;
    }

    @Override
    public void revoke() {
      end(this, MemoryAccount.revocation());
    }

    @Override
    public long stalledNs() {
      return heapBytes < MIN_REVOCABLE_BYTES ? NOT_NOW : 0;
    }
  }

  private final MemoryAccount memory;
  private final UsageLimit limit;
  private final ErrorStatuses errors;
  private final List<Watcher> watchers = new CopyOnWriteArrayList<>();
  private final AtomicLong changes = new AtomicLong();
  private final AgentThread thread = new AgentThread("watch", this::work);
  private final SoftSolver solver = new SoftSolver(thread::isClosed);
  private final Runnable unsubscribe;
  private volatile boolean resting;
  private long busyNs;
  private final DutyCycle serving = new DutyCycle(4, Duration.ofMillis(100), System.nanoTime());

  WatchCalls(Lookups lookups, MemoryAccount memory, UsageLimit limit, ErrorStatuses errors) {
    this.memory = memory;
    this.limit = limit;
    this.errors = errors;
    this.unsubscribe =
        lookups.onChange(
            () -> {
              changes.incrementAndGet();
              if (!resting && !watchers.isEmpty()) {
                thread.wake();
              }
            });
    thread.start();
  }

  void add(RouteWatch watch, ServerCallStreamObserver<WatchResponse> call) {
    limit.acquire();
    Watcher watcher = new Watcher(watch, call);
    call.setOnCancelHandler(() -> remove(watcher));
    call.setOnReadyHandler(thread::wake);
    watchers.add(watcher);
    thread.wake();
  }

  int count() {
    return watchers.size();
  }

  @Override
  public void close() {
    unsubscribe.run();
    thread.close();
  }

  private long work() {
    long startNs = System.nanoTime();
    resting = serving.restNs(startNs) > 0;
    if (resting) {
      return serving.restNs(startNs);
    }
    boolean unfinished = false;
    for (Watcher watcher : watchers) {
      unfinished |= serve(watcher);
    }
    long endNs = System.nanoTime();
    busyNs += endNs - startNs;
    if (unfinished) {
      return 0;
    }
    serving.worked(busyNs, endNs);
    busyNs = 0;
    // A wake-up that came meanwhile may have been used up by a lock inside gRPC.
    return watchers.stream().anyMatch(this::isDue) ? 0 : AgentThread.UNTIL_WOKEN;
  }

  private boolean isDue(Watcher watcher) {
    return watcher.call.isReady()
        && (watcher.watch.isInPass() || watcher.changesSeen != changes.get());
  }

  /** Gives a watcher one turn, and says whether its pass goes on. */
  private boolean serve(Watcher watcher) {
    if (!isDue(watcher)) {
      return false;
    }
    if (!watcher.watch.isInPass()) {
      watcher.changesSeen = changes.get();
    }
    long endNs = System.nanoTime() + TIME_SLICE_NS;
    try {
      WatchResponse response =
          WatchMessages.next(watcher.watch, solver.get(), () -> System.nanoTime() - endNs > 0);
      watcher.heapBytes = watcher.watch.heapBytes();
      watcher.grant.resize(watcher.heapBytes, "this watch");
      if (response != null) {
        watcher.call.onNext(response);
      }
      return watcher.watch.isInPass();
    } catch (CancellationException stopping) {
      return false;
    } catch (RuntimeException e) {
      end(watcher, e);
      return false;
    }
  }

  private void end(Watcher watcher, RuntimeException cause) {
    if (remove(watcher)) {
      errors.refuse(watcher.call, cause);
    }
  }

  /** Returns whether this was the first to remove it. */
  private boolean remove(Watcher watcher) {
    if (!watchers.remove(watcher)) {
      return false;
    }
    watcher.grant.close();
    limit.release();
    return true;
  }
}
