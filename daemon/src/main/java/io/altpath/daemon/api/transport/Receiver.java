package io.altpath.daemon.api.transport;

import io.grpc.ServerCall;
import io.grpc.Status;

/**
 * The service's side of an {@link OpenCall}. Only the call's event loop calls. A request that it
 * refuses by throwing ends the call through {@link #end}.
 */
public abstract class Receiver extends ServerCall.Listener<byte[]> {
  /** Closes the call with this status, once the requests already received have been answered. */
  public abstract void end(Status status);

  /** Likewise, but drops the requests that have not yet had an effect. */
  public void abort(Status status) {
    end(status);
  }
}
