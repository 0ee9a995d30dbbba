package io.altpath.daemon.api.transport;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Message;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.LookupRequest;
import io.grpc.ForwardingServerCallListener;
import io.grpc.KnownLength;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.Marshaller;
import io.grpc.MethodDescriptor.PrototypeMarshaller;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

/**
 * Parses one method's requests, and refuses those that are malformed or would not fit in the heap.
 * gRPC reports whatever a parser throws as UNKNOWN, so this one yields either a message or a
 * status.
 */
public final class RequestParser<R> implements Marshaller<Object>, ServerCallHandler<Object, R> {
  public static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** Lookups can wait for a search by the thousand, so each must be small. */
  private static final int MAX_LOOKUP_BYTES = 16 << 10;

  private final PrototypeMarshaller<Object> protobuf;
  private final Message prototype;
  private final ServerCallHandler<Object, R> handler;
  private final ErrorStatuses errors;

  private RequestParser(ServerMethodDefinition<Object, R> method, ErrorStatuses errors) {
    this.protobuf =
        (PrototypeMarshaller<Object>) method.getMethodDescriptor().getRequestMarshaller();
    this.prototype = (Message) Objects.requireNonNull(protobuf.getMessagePrototype());
    this.handler = method.getServerCallHandler();
    this.errors = errors;
  }

  public static ServerServiceDefinition guard(
      ServerServiceDefinition service, ErrorStatuses errors) {
    List<ServerMethodDefinition<?, ?>> methods =
        service.getMethods().stream()
            .<ServerMethodDefinition<?, ?>>map(method -> guard(method, errors))
            .toList();
    ServiceDescriptor.Builder descriptor =
        ServiceDescriptor.newBuilder(service.getServiceDescriptor().getName())
            .setSchemaDescriptor(service.getServiceDescriptor().getSchemaDescriptor());
    methods.forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
    ServerServiceDefinition.Builder guarded = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(guarded::addMethod);
    return guarded.build();
  }

  @SuppressWarnings("unchecked") // The handler still gets messages of its own type alone.
  private static <R> ServerMethodDefinition<Object, R> guard(
      ServerMethodDefinition<?, R> method, ErrorStatuses errors) {
    RequestParser<R> parser =
        new RequestParser<>((ServerMethodDefinition<Object, R>) method, errors);
    MethodDescriptor<?, R> old = method.getMethodDescriptor();
    return ServerMethodDefinition.create(
        old.toBuilder(parser, old.getResponseMarshaller()).build(), parser);
  }

  @Override
  public InputStream stream(Object message) {
    return protobuf.stream(message);
  }

  @Override
  public Object parse(InputStream stream) {
    try {
      return stream instanceof KnownLength && stream.available() <= MAX_LOOKUP_BYTES
          ? protobuf.parse(stream)
          : parseLarge(stream.readAllBytes());
    } catch (IOException e) {
      return malformed();
    } catch (StatusRuntimeException e) {
      return e.getCause() instanceof IOException ? malformed() : e.getStatus();
    }
  }

  @Override
  public ServerCall.Listener<Object> startCall(ServerCall<Object, R> call, Metadata headers) {
    return new ForwardingServerCallListener<>() {
      private ServerCall.Listener<Object> service = handler.startCall(call, headers);

      @Override
      protected ServerCall.Listener<Object> delegate() {
        return service;
      }

      @Override
      public void onMessage(Object parsed) {
        if (!(parsed instanceof Status refusal)) {
          service.onMessage(parsed);
        } else if (!(service instanceof IgnoringListener)) {
          // First, so that no other thread still writes to the call when it closes.
          service.onCancel();
          service = new IgnoringListener();
          call.close(refusal, new Metadata());
        }
      }
    };
  }

  private Object parseLarge(byte[] bytes) throws IOException {
    if (prototype instanceof LookupRequest && bytes.length > MAX_LOOKUP_BYTES) {
      return overload("a lookup holds at most " + MAX_LOOKUP_BYTES + " bytes");
    }
    long heapBytes =
        MessageHeapEstimate.of(
            CodedInputStream.newInstance(bytes), prototype.getDescriptorForType());
    if (heapBytes > MessageHeapEstimate.BUDGET_BYTES) {
      return overload(
          "this message needs a heap of about %d MiB; raise the daemon's -Xmx"
              .formatted((4 * heapBytes) >> 20));
    }
    return prototype.getParserForType().parseFrom(bytes);
  }

  private Status overload(String why) {
    return errors.status(new LimitExceededException(why));
  }

  private Status malformed() {
    String type = prototype.getDescriptorForType().getFullName();
    return errors.status(new BadInputException("not a valid " + type));
  }

  private static final class IgnoringListener extends ServerCall.Listener<Object> {}
}
