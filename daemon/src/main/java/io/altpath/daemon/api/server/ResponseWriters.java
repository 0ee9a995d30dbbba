package io.altpath.daemon.api.server;

import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.UsageLimit;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.grpc.stub.StreamObserver;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** The calls that are answered off the event loop, and the threads that serve them. */
final class ResponseWriters implements AutoCloseable {
  final Conductor conductor;
  final MemoryAccount memory;
  final ErrorStatuses errors;

  /** For what must not wait behind a long search. */
  private final WorkerPool workers = new WorkerPool("reply");

  private final WorkerPool queryWorkers = new WorkerPool("query");
  private final UsageLimit computations;

  /** For each open call, whether it counts as a computation. */
  private final Map<ResponseWriter<?>, Boolean> open = new ConcurrentHashMap<>();

  private final Runnable unsubscribe;

  ResponseWriters(
      Conductor conductor, MemoryAccount memory, UsageLimit computations, ErrorStatuses errors) {
    this.conductor = conductor;
    this.memory = memory;
    this.computations = computations;
    this.errors = errors;
    this.unsubscribe = conductor.onChange(this::chargePinnedSnapshots);
  }

  /** Answers without counting as a computation, or waiting for one. */
  <R> void list(StreamObserver<R> call, Function<LongConsumer, Iterator<R>> responses) {
    ResponseWriter<R> writer = new ResponseWriter<>(call, this, workers, () -> {});
    open.put(writer, false);
    workers.execute(() -> writer.compute(responses));
  }

  /**
   * Answers with a computation, which is given a way to reserve bytes for its result. At the limit,
   * a call whose reader has stalled makes way.
   */
  <R> void compute(StreamObserver<R> call, Function<LongConsumer, Iterator<R>> computation) {
    if (!computations.tryAcquire()) {
      open.entrySet().stream()
          .filter(each -> each.getValue() && each.getKey().stalledNs() >= MemoryAccount.STALLED_NS)
          .findAny()
          .ifPresent(each -> each.getKey().fail(computations.refusal()));
      if (!computations.tryAcquire()) {
        errors.refuse(call, computations.refusal());
        return;
      }
    }
    ResponseWriter<R> writer =
        new ResponseWriter<>(call, this, queryWorkers, computations::release);
    open.put(writer, true);
    queryWorkers.execute(() -> writer.compute(computation));
  }

  void remove(ResponseWriter<?> writer) {
    open.remove(writer);
  }

  @Override
  public void close() {
    unsubscribe.run();
    queryWorkers.close();
    workers.close();
  }

  /**
   * Runs on the conductor's thread, so that no second network comes before the first is charged.
   */
  private void chargePinnedSnapshots() {
    if (!open.isEmpty()) {
      long replacedBytes = conductor.replacedBytes();
      open.keySet().forEach(writer -> writer.onNewState(replacedBytes));
    }
  }
}
