package io.altpath.daemon.api.server;

import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One Lookup or LookupStream call. It takes one request at a time, and only while the client reads.
 * That keeps the answers in order, and leaves a backlog with its sender. For the call's event loop.
 */
final class LookupCall extends Receiver {
  /**
   * A stream yields after this many answers, so that they are sent. Its client then reads them
   * while the next are made, and other calls get their turn.
   */
  private static final int RESPONSES_PER_FLUSH = 32;

  private final OpenCall<byte[]> call;
  private final BiConsumer<byte[], LookupCall> answerer;
  private final ErrorStatuses errors;
  private final boolean unary;
  private byte @Nullable [] unaryRequest;
  private @Nullable Status ending;
  private long responses;
  private boolean requested;
  private boolean answering;
  private boolean closed;

  /** The answerer must {@link #respond}, {@link #abort} or throw for each request. */
  LookupCall(OpenCall<byte[]> call, BiConsumer<byte[], LookupCall> answerer, ErrorStatuses errors) {
    this.call = call;
    this.answerer = answerer;
    this.errors = errors;
    this.unary = call.getMethodDescriptor().getType().clientSendsOneMessage();
    if (unary) {
      // A second request must arrive to be refused.
      requested = true;
      call.request(2);
    }
  }

  Executor loop() {
    return call.loop();
  }

  /** Charges the parsed request, or refuses. */
  void retain(long heapBytes) {
    call.retain(heapBytes, false);
  }

  void respond(byte[] response) {
    answering = false;
    if (closed) {
      return;
    }
    if (responses++ == 0) {
      call.sendHeaders(new Metadata());
    }
    call.sendMessage(response);
    if (responses % RESPONSES_PER_FLUSH == 0) {
      loop().execute(this::proceed);
    } else {
      proceed();
    }
  }

  @Override
  public void onMessage(byte[] request) {
    if (!unary) {
      requested = false;
      answer(request);
    } else if (unaryRequest == null) {
      call.retain(request.length, false);
      unaryRequest = request;
    } else {
      abort(Status.INTERNAL.withDescription("Lookup takes one request"));
    }
  }

  @Override
  public void onHalfClose() {
    if (!unary) {
      end(Status.OK);
    } else if (unaryRequest == null) {
      abort(Status.INTERNAL.withDescription("the call ended without a request"));
    } else {
      ending = Status.OK;
      answer(unaryRequest);
    }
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
  public void abort(Status status) {
    if (!closed) {
      closed = true;
      call.close(status, new Metadata());
    }
  }

  private void answer(byte[] request) {
    answering = true;
    try {
      if (!closed) {
        answerer.accept(request, this);
      }
    } catch (RuntimeException e) {
      abort(errors.status(e));
    }
  }

  private void proceed() {
    if (closed || answering) {
      return;
    }
    if (ending != null) {
      abort(ending);
    } else if (!requested && call.isReady()) {
      requested = true;
      call.request(1);
    }
  }
}
