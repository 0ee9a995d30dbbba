package io.altpath.daemon.api.transport;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.altpath.daemon.api.tls.AccessControl;
import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;

/** Parses a call's requests, if they fit in memory, for a service that gRPC has generated. */
final class ParsingReceiver extends Receiver {

  private final OpenCall<?> call;
  private final RequestParser<?> parser;
  private ServerCall.Listener<Object> service;

  ParsingReceiver(OpenCall<?> call, RequestParser<?> parser, ServerCall.Listener<Object> service) {
    this.call = call;
    this.parser = parser;
    this.service = service;
  }

  @Override
  public void onMessage(byte[] bytes) {

    ByteString request = UnsafeByteOperations.unsafeWrap(bytes);
    call.retain(parser.heapBytes(request), false);
    service.onMessage(parser.parse(request));
  }

  /**
   * A stream of changes is ended as if its client had finished, so that those already applied are
   * answered. Other calls have changed nothing yet, and are not waited for.
   */
  @Override
  public void end(Status status) {
    MethodDescriptor<?, ?> method = call.getMethodDescriptor();
    if (method.getType().clientSendsOneMessage() || AccessControl.isReadOnly(method)) {
      call.cancel(status);
      onCancel();
    } else {
      call.failOnClose(status);
      service.onHalfClose();
    }
  }

  @Override
  public void onHalfClose() {
    Context.current().withValue(ClientName.KEY, call.clientName()).run(service::onHalfClose);
  }

  @Override
  public void onReady() {
    service.onReady();
  }

  @Override
  public void onCancel() {
    ServerCall.Listener<Object> cancelled = service;
    service = new ServerCall.Listener<>() {};
    cancelled.onCancel();
  }

  @Override
  public void onComplete() {
    service.onComplete();
  }
}
