package io.altpath.daemon.api.server;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.UpdateResponse;
import io.grpc.Status;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** The open Update and UpdateStream calls, and what they share. Any thread may call. */
final class UpdateCalls implements AutoCloseable {
  private static final Status STOPPING =
      Status.UNAVAILABLE.withDescription("the daemon is stopping");
  private static final Duration MAX_WAIT_AT_STOP = Duration.ofSeconds(5);

  final Conductor conductor;
  final MemoryAccount memory;
  final ErrorStatuses errors;
  final BatchDecoder decoder;
  private final Set<UpdateCall> open = ConcurrentHashMap.newKeySet();
  private final CountDownLatch allAnswered = new CountDownLatch(1);
  private volatile boolean stopping;

  UpdateCalls(Conductor conductor, MemoryAccount memory, ErrorStatuses errors) {
    this.conductor = conductor;
    this.memory = memory;
    this.errors = errors;
    this.decoder = new BatchDecoder(conductor, memory);
  }

  @SuppressWarnings("unchecked") // Both methods answer with this type.
  Receiver start(OpenCall<?> call) {
    UpdateCall update = new UpdateCall((OpenCall<UpdateResponse>) call, this);
    open.add(update);
    if (stopping) {
      update.abort(STOPPING);
    } else {
      update.onReady();
    }
    return update;
  }

  void remove(UpdateCall update) {
    open.remove(update);
    if (stopping && open.isEmpty()) {
      allAnswered.countDown();
    }
  }

  /** Takes no more batches, and waits until those that the conductor has are answered. */
  @Override
  public void close() {
    stopping = true;
    open.forEach(update -> update.loop().execute(() -> update.abort(STOPPING)));
    if (!open.isEmpty() && !Uninterruptibles.awaitUninterruptibly(allAnswered, MAX_WAIT_AT_STOP)) {
      Log.warn("stopping with updates still unanswered; they may yet be applied and saved");
    }
    decoder.close();
  }
}
