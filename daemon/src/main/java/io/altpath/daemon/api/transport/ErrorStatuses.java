package io.altpath.daemon.api.transport;

import com.google.common.base.Ascii;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.LongAdder;

/** Turns whatever stops a call into its status, and counts the overloads. */
public final class ErrorStatuses {
  /** Even when escaped, this much fits in the 8 KiB of trailers that stock clients accept. */
  private static final int MAX_DESCRIPTION_CHARS = 800;

  private final LongAdder overloads = new LongAdder();

  public void refuse(StreamObserver<?> call, Throwable cause) {
    call.onError(status(cause).asRuntimeException());
  }

  public Status status(Throwable cause) {
    Status status;
    if (cause instanceof BadInputException) {
      status = Status.INVALID_ARGUMENT;
    } else if (cause instanceof LimitExceededException) {
      overloads.increment();
      status = Status.RESOURCE_EXHAUSTED;
    } else if (cause instanceof CancellationException) {
      status = Status.CANCELLED;
    } else {
      Log.error("a call failed", cause);
      return Status.INTERNAL.withDescription("internal error; the daemon's log has more");
    }
    return status.withDescription(
        Ascii.truncate(String.valueOf(cause.getMessage()), MAX_DESCRIPTION_CHARS, "..."));
  }

  public void countOverload() {
    overloads.increment();
  }

  public long overloads() {
    return overloads.sum();
  }
}
