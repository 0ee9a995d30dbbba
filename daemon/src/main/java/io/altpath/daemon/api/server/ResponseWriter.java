package io.altpath.daemon.api.server;

import io.altpath.daemon.api.transport.ErrorStatuses;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Iterator;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works out a call's responses off the event loop, and writes them as fast as they are read. */
final class ResponseWriter<R> {
  private final ServerCallStreamObserver<R> call;
  private final Executor workers;
  private final ErrorStatuses errors;
  private final Supplier<Iterator<R>> compute;
  private final Runnable release;
  private final AtomicInteger signals = new AtomicInteger();
  private @Nullable Iterator<R> responses;
  private boolean ended;

  private ResponseWriter(
      StreamObserver<R> call,
      Executor workers,
      ErrorStatuses errors,
      Supplier<Iterator<R>> compute,
      Runnable release) {
    this.call = (ServerCallStreamObserver<R>) call;
    this.workers = workers;
    this.errors = errors;
    this.compute = compute;
    this.release = release;
  }

  /**
   * Starts to reply.
   *
   * @param release runs once, when the responses no longer take memory or a thread
   */
  static <R> void start(
      StreamObserver<R> call,
      Executor workers,
      ErrorStatuses errors,
      Supplier<Iterator<R>> compute,
      Runnable release) {
    ResponseWriter<R> writer = new ResponseWriter<>(call, workers, errors, compute, release);
    writer.call.setOnCancelHandler(writer::signal);
    writer.call.setOnReadyHandler(writer::signal);
    writer.signal();
  }

  /** The count keeps the reply on one worker at a time, and loses no signal. */
  private void signal() {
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
    if (ended) {
      return;
    }
    try {
      if (responses == null) {
        responses = compute.get();
      }
      while (!call.isCancelled() && responses.hasNext()) {
        if (!call.isReady()) {
          return;
        }
        call.onNext(responses.next());
      }
    } catch (RuntimeException e) {
      end();
      errors.refuse(call, e);
      return;
    }
    end();
    if (!call.isCancelled()) {
      call.onCompleted();
    }
  }

  private void end() {
    ended = true;
    responses = null;
    release.run();
  }
}
