package io.altpath.daemon.api.server;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.altpath.daemon.linkstate.Receipt;
import io.altpath.daemon.linkstate.UpdateSender;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.Executor;
import org.agrona.collections.LongArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * One Update or UpdateStream call. Small batches go straight to the conductor, several at a time.
 * Any other waits for those to be answered and then goes through the {@link BatchDecoder}, and the
 * call is not read meanwhile. However the call ends, every batch applied is answered first.
 *
 * <p>All state belongs to the call's event loop, and only an event moves it on: nothing polls.
 */
final class UpdateCall extends Receiver implements UpdateSender {
  private static final int MAX_BATCHES_IN_FLIGHT = 256;
  private static final long MAX_HEAP_BYTES_IN_FLIGHT = 1 << 20;
  private static final int MAX_SMALL_BATCH_BYTES = 16 << 10;
  private static final int MAX_BATCH_BYTES = 1 << 30;

  /** A part's objects in the rope of its batch. */
  private static final int PART_BYTES = 96;

  /** Responses are a few bytes each, so gRPC's default would queue thousands of writes. */
  private static final int READY_THRESHOLD_BYTES = 4 << 10;

  private final OpenCall<UpdateResponse> call;
  private final UpdateCalls shared;
  private final boolean unary;

  /** The heap that each unanswered batch takes, in order. */
  private final LongArrayQueue inFlight = new LongArrayQueue();

  private final MemoryGrant inFlightMemory;
  private long inFlightBytes;

  /** The parts so far. Concatenating messages merges them. */
  private ByteString batch = ByteString.EMPTY;

  private long parts;
  private boolean batchIsComplete;
  private BatchDecoder.@Nullable Job decoding;
  private @Nullable Status ending;
  private boolean requested;
  private boolean headersSent;
  private boolean closed;
  private volatile boolean refused;

  UpdateCall(OpenCall<UpdateResponse> call, UpdateCalls shared) {
    this.call = call;
    this.shared = shared;
    this.unary = call.getMethodDescriptor().getType().clientSendsOneMessage();
    this.inFlightMemory = shared.memory.open(MemoryUse.REQUESTS);
    call.setOnReadyThreshold(READY_THRESHOLD_BYTES);
  }

  Executor loop() {
    return call.loop();
  }

  @Override
  public void onMessage(byte[] bytes) {
    requested = false;
    if (ending != null || closed) {
      return;
    }
    ByteString part = UnsafeByteOperations.unsafeWrap(bytes);
    boolean more = BatchDecoder.PARSER.readBool(part, UpdateRequest.MORE_FIELD_NUMBER);
    if (unary && (more || parts > 0)) {
      dropBatch();
      throw new BadInputException("more: only UpdateStream takes a batch in parts");
    }
    if (batch.size() > MAX_BATCH_BYTES - part.size()) {
      throw new LimitExceededException("a batch holds at most " + MAX_BATCH_BYTES + " bytes");
    }
    call.retain(batch.size() + part.size() + PART_BYTES * ++parts, more);
    batch = batch.concat(part);
    batchIsComplete = !more && !unary;
    proceed();
  }

  @Override
  public void onHalfClose() {
    if (ending != null) {
      return;
    }
    batchIsComplete |= unary && parts > 0;
    boolean cutShort = !batchIsComplete && (unary || parts > 0);
    end(
        cutShort
            ? shared.errors.status(
                new BadInputException("more: the stream ended in the middle of a batch"))
            : Status.OK);
  }

  @Override
  public void onReady() {
    proceed();
  }

  @Override
  public void onCancel() {
    closed = true;
    abort(Status.CANCELLED);
  }

  @Override
  public void end(Status status) {
    ending = ending == null ? status : ending;
    if (!batchIsComplete) {
      dropBatch();
    }
    proceed();
  }

  @Override
  public void abort(Status status) {
    if (decoding != null && shared.decoder.cancel(decoding)) {
      decoding = null;
    }
    if (decoding == null && parts > 0) {
      dropBatch();
      ending = status;
    }
    end(status);
  }

  @Override
  public void acknowledge(Receipt receipt) {
    UpdateResponse response =
        UpdateResponse.newBuilder()
            .setGeneration(receipt.generation())
            .setStale(receipt.stale())
            .build();
    loop()
        .execute(
            () -> {
              onAnswer();
              if (!closed) {
                if (!headersSent) {
                  headersSent = true;
                  call.sendHeaders(new Metadata());
                }
                call.sendMessage(response);
              }
              proceed();
            });
  }

  @Override
  public void refuse(RuntimeException cause) {
    boolean first = !refused;
    refused = true;
    loop()
        .execute(
            () -> {
              onAnswer();
              if (first) {
                fail(cause);
              }
              proceed();
            });
  }

  @Override
  public String name() {
    return call.clientName();
  }

  @Override
  public boolean isOpen() {
    return !refused;
  }

  private void proceed() {
    if (batchIsComplete && decoding == null) {
      try {
        if (tryOffer()) {
          dropBatch();
        } else if (inFlight.isEmpty()) {
          decoding = shared.decoder.add(batch, this);
        }
      } catch (BadInputException e) {
        fail(e);
      }
    }
    if (ending == null) {
      if (!requested
          && !batchIsComplete
          && inFlight.size() < MAX_BATCHES_IN_FLIGHT
          && (unary || call.isReady())) {
        requested = true;
        call.request(1);
      }
    } else if (!batchIsComplete && inFlight.isEmpty()) {
      if (!closed) {
        closed = true;
        call.close(ending, new Metadata());
      }
      inFlightMemory.close();
      shared.remove(this);
    }
  }

  private boolean tryOffer() {
    if (batch.size() > MAX_SMALL_BATCH_BYTES) {
      return false;
    }
    long heapBytes = BatchDecoder.heapBytes(batch);
    long total = inFlightBytes + heapBytes;
    if (total > MAX_HEAP_BYTES_IN_FLIGHT || !inFlightMemory.tryResize(total)) {
      return false;
    }
    ByteString bytes = batch;
    if (!shared.conductor.offer(() -> BatchDecoder.decode(bytes), this)) {
      inFlightMemory.force(inFlightBytes);
      return false;
    }
    inFlight.addLong(heapBytes);
    inFlightBytes = total;
    return true;
  }

  private void onAnswer() {
    if (decoding == null) {
      inFlightBytes -= inFlight.pollLong();
      inFlightMemory.force(inFlightBytes);
    } else {
      decoding = null;
      dropBatch();
    }
  }

  /** A batch that fails came before whatever else was to end the call, so its status wins. */
  private void fail(RuntimeException cause) {
    ending = shared.errors.status(cause);
    dropBatch();
  }

  private void dropBatch() {
    batch = ByteString.EMPTY;
    parts = 0;
    batchIsComplete = false;
    call.release();
  }
}
