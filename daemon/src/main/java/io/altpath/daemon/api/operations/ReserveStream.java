package io.altpath.daemon.api.operations;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.altpath.daemon.api.transport.RequestParser;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.Reservations.Caller;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One ReserveStream call. It answers in order, and reads on only while the client does. However it
 * ends, all requests before are answered. The conductor only queues the answers: the call's event
 * loop makes and sends them, many to a write, and owns all other state.
 */
final class ReserveStream extends Receiver implements Caller<Supplier<ReserveResponse>> {
  private static final RequestParser<ReserveRequest> PARSER =
      new RequestParser<>(ReserveRequest.getDefaultInstance());
  private static final int MAX_IN_FLIGHT = 256;

  /** It yields after this many answers, so that its client reads them while the next are made. */
  private static final int RESPONSES_PER_FLUSH = 32;

  private final OpenCall<byte[]> call;
  private final ReservationCalls shared;
  private final Queue<Runnable> answers = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean sendingIsDue = new AtomicBoolean();
  private volatile boolean open = true;

  private @Nullable Status ending;
  private int requested;
  private int inFlight;
  private boolean headersSent;
  private boolean closed;

  ReserveStream(OpenCall<byte[]> call, ReservationCalls shared) {
    this.call = call;
    this.shared = shared;
  }

  @Override
  public void onMessage(byte[] bytes) {
    requested--;
    if (ending == null && !closed) {
      ByteString request = UnsafeByteOperations.unsafeWrap(bytes);
      call.retain(PARSER.heapBytes(request), false);
      shared.send(PARSER.parse(request), this);
      inFlight++;
    }
  }

  @Override
  public void onHalfClose() {
    end(Status.OK);
  }

  @Override
  public void onReady() {
    proceed();
  }

  @Override
  public void onCancel() {
    closed = true;
  }

  @Override
  public void end(Status status) {
    ending = ending == null ? status : ending;
    proceed();
  }

  @Override
  public void answer(Supplier<ReserveResponse> response, Snapshot snapshot) {
    queue(() -> send(response));
  }

  @Override
  public void refuse(RuntimeException cause) {
    queue(() -> close(shared.errors().status(cause)));
  }

  @Override
  public void halt() {
    open = false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  private void queue(Runnable answer) {
    answers.add(answer);
    sendSoon();
  }

  private void sendSoon() {
    if (!sendingIsDue.get() && sendingIsDue.compareAndSet(false, true)) {
      try {
        call.loop().execute(this::sendAnswers);
      } catch (RejectedExecutionException stopped) {
        // The server has closed, and the call with it.
      }
    }
  }

  private void sendAnswers() {
    for (int sent = 0; sent < RESPONSES_PER_FLUSH && !answers.isEmpty(); sent++) {
      answers.remove().run();
    }
    sendingIsDue.set(false);
    if (!answers.isEmpty()) {
      sendSoon();
    }
    proceed();
  }

  private void send(Supplier<ReserveResponse> response) {
    inFlight--;
    if (closed) {
      return;
    } else if (!headersSent) {
      headersSent = true;
      call.sendHeaders(new Metadata());
    }
    try {
      call.sendMessage(response.get().toByteArray());
    } catch (RuntimeException fault) {
      close(shared.errors().status(fault));
    }
  }

  private void proceed() {
    int room = MAX_IN_FLIGHT - requested - inFlight;
    if (ending != null && inFlight == 0) {
      close(ending);
    } else if (ending == null && !closed && room >= MAX_IN_FLIGHT / 4 && call.isReady()) {
      requested += room;
      call.request(room);
    }
  }

  private void close(Status status) {
    if (!closed) {
      closed = true;
      call.close(status, new Metadata());
    }
  }
}
