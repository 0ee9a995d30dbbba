package io.altpath.daemon.api.server;

import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.MessageHeapEstimate;
import io.altpath.daemon.api.transport.UsageLimit;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Receipt;
import io.altpath.daemon.linkstate.UpdateSender;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hands updates to the conductor. When its queue is full, a single update is refused, and a stream
 * is not read until there is room.
 */
final class UpdateCalls {
  private static final int BATCHES_IN_FLIGHT = 256;
  private static final long RETRY_MS = 1;

  private final Conductor conductor;
  private final ErrorStatuses errors;
  private final ScheduledExecutorService timer;
  private final UsageLimit heap =
      new UsageLimit(
          "the updates that wait would take more than %d bytes, a quarter of the daemon's heap",
          () -> MessageHeapEstimate.BUDGET_BYTES);

  UpdateCalls(Conductor conductor, ErrorStatuses errors, ScheduledExecutorService timer) {
    this.conductor = conductor;
    this.errors = errors;
    this.timer = timer;
  }

  void unary(UpdateRequest batch, StreamObserver<UpdateResponse> call) {
    long heapBytes = MessageHeapEstimate.of(batch);
    UpdateSender sender =
        new UpdateSender() {
          @Override
          public void acknowledge(Receipt receipt) {
            heap.release(heapBytes);
            call.onNext(toMessage(receipt));
            call.onCompleted();
          }

          @Override
          public void refuse(RuntimeException cause) {
            heap.release(heapBytes);
            errors.refuse(call, cause);
          }
        };
    if (batch.getMore()) {
      errors.refuse(call, new BadInputException("more: only UpdateStream takes a batch in parts"));
    } else if (!heap.tryAcquire(heapBytes)) {
      errors.refuse(call, heap.refusal());
    } else if (!conductor.offer(() -> UpdateMessages.toUpdate(batch), sender)) {
      sender.refuse(
          new LimitExceededException(
              "the queue of " + Conductor.QUEUE_CAPACITY + " updates is full"));
    }
  }

  StreamObserver<UpdateRequest> stream(ServerCallStreamObserver<UpdateResponse> call) {
    Stream stream = new Stream(call);
    call.disableAutoRequest();
    call.setOnCancelHandler(() -> {});
    call.setOnReadyHandler(stream::proceed);
    return stream;
  }

  private static UpdateResponse toMessage(Receipt receipt) {
    return UpdateResponse.newBuilder()
        .setGeneration(receipt.generation())
        .setStale(receipt.stale())
        .build();
  }

  /** The event loop, the conductor and the timer all call. */
  private final class Stream implements StreamObserver<UpdateRequest>, UpdateSender {
    private final ServerCallStreamObserver<UpdateResponse> call;
    private final Queue<Long> weightsInFlight = new ArrayDeque<>();
    private UpdateRequest.@Nullable Builder parts;
    private long gatheredWeight;
    private @Nullable UpdateRequest unweighed;
    private @Nullable UpdateRequest unqueued;
    private @Nullable RuntimeException ending;
    private boolean requested;
    private boolean retrying;
    private boolean halfClosed;
    private boolean ended;
    private volatile boolean open = true;

    Stream(ServerCallStreamObserver<UpdateResponse> call) {
      this.call = call;
    }

    @Override
    public synchronized void onNext(UpdateRequest message) {
      requested = false;
      unweighed = message;
      proceed();
    }

    @Override
    public synchronized void onCompleted() {
      halfClosed = true;
      proceed();
    }

    @Override
    public synchronized void onError(Throwable cancellation) {
      end();
    }

    @Override
    public synchronized void acknowledge(Receipt receipt) {
      heap.release(weightsInFlight.remove());
      if (!ended) {
        call.onNext(toMessage(receipt));
        proceed();
      }
    }

    @Override
    public synchronized void refuse(RuntimeException cause) {
      heap.release(weightsInFlight.remove());
      open = false;
      if (!ended) {
        end();
        errors.refuse(call, cause);
      }
    }

    @Override
    public boolean isOpen() {
      return open;
    }

    synchronized void proceed() {
      if (ended) {
        return;
      }
      if (!weigh() || !enqueue()) {
        retrySoon();
        return;
      }
      if (halfClosed && parts != null && ending == null) {
        ending = new BadInputException("more: the stream ended in the middle of a batch");
      }
      if (ending == null && !halfClosed) {
        if (!requested && weightsInFlight.size() < BATCHES_IN_FLIGHT && call.isReady()) {
          requested = true;
          call.request(1);
        }
      } else if (weightsInFlight.isEmpty()) {
        end();
        if (ending == null) {
          call.onCompleted();
        } else {
          errors.refuse(call, ending);
        }
      }
    }

    /** Finds room in the heap for the last message. Returns false if that has to wait. */
    private boolean weigh() {
      UpdateRequest message = unweighed;
      if (message == null) {
        return true;
      }
      long weight = MessageHeapEstimate.of(message);
      if (heap.tryAcquire(weight)) {
        gatheredWeight += weight;
        gather(message);
      } else if (weight <= MessageHeapEstimate.BUDGET_BYTES
          && (parts == null || !weightsInFlight.isEmpty())) {
        return false;
      } else {
        // Two unfinished batches could wait for each other's room for ever.
        ending = heap.refusal();
      }
      unweighed = null;
      return true;
    }

    private void gather(UpdateRequest message) {
      if (parts == null && !message.getMore()) {
        unqueued = message;
        return;
      }
      UpdateRequest.Builder all = parts == null ? message.toBuilder() : parts.mergeFrom(message);
      parts = message.getMore() ? all : null;
      unqueued = message.getMore() ? null : all.clearMore().build();
    }

    private boolean enqueue() {
      if (unqueued != null) {
        UpdateRequest batch = unqueued;
        if (!conductor.offer(() -> UpdateMessages.toUpdate(batch), this)) {
          return false;
        }
        weightsInFlight.add(gatheredWeight);
        gatheredWeight = 0;
        unqueued = null;
      }
      return true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The retry reports to the call.
    private void retrySoon() {
      if (!retrying) {
        retrying = true;
        timer.schedule(this::retry, RETRY_MS, TimeUnit.MILLISECONDS);
      }
    }

    private synchronized void retry() {
      retrying = false;
      proceed();
    }

    private void end() {
      ended = true;
      heap.release(gatheredWeight);
      gatheredWeight = 0;
      parts = null;
    }
  }
}
