package io.altpath.rpc;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Message;
import io.altpath.input.BadInputException;
import io.altpath.linkstate.OverloadException;
import io.altpath.v1.LookupRequest;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.Marshaller;
import io.grpc.MethodDescriptor.PrototypeMarshaller;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

/** Parses requests, having first refused a large one whose objects would not fit in the heap. */
final class Inbound<T> implements Marshaller<T> {
  static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** Lookups can wait for a search by the thousand, so each must be small. */
  static final int MAX_LOOKUP_BYTES = 16 << 10;

  private final Marshaller<T> protobuf;
  private final Message prototype;
  private final Refusals refusals;

  private Inbound(Marshaller<T> protobuf, Refusals refusals) {
    this.protobuf = protobuf;
    this.prototype =
        (Message) Objects.requireNonNull(((PrototypeMarshaller<T>) protobuf).getMessagePrototype());
    this.refusals = refusals;
  }

  static ServerServiceDefinition guard(ServerServiceDefinition service, Refusals refusals) {
    List<ServerMethodDefinition<?, ?>> methods =
        service.getMethods().stream()
            .<ServerMethodDefinition<?, ?>>map(method -> guard(method, refusals))
            .toList();
    ServiceDescriptor.Builder descriptor =
        ServiceDescriptor.newBuilder(service.getServiceDescriptor().getName())
            .setSchemaDescriptor(service.getServiceDescriptor().getSchemaDescriptor());
    methods.forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
    ServerServiceDefinition.Builder guarded = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(guarded::addMethod);
    return guarded.build();
  }

  private static <Q, R> ServerMethodDefinition<Q, R> guard(
      ServerMethodDefinition<Q, R> method, Refusals refusals) {
    MethodDescriptor<Q, R> old = method.getMethodDescriptor();
    Inbound<Q> requests = new Inbound<>(old.getRequestMarshaller(), refusals);
    return ServerMethodDefinition.create(
        old.toBuilder(requests, old.getResponseMarshaller()).build(), method.getServerCallHandler());
  }

  @Override
  public InputStream stream(T message) {
    return protobuf.stream(message);
  }

  @Override
  public T parse(InputStream stream) {
    try {
      return stream instanceof KnownLength && stream.available() <= MAX_LOOKUP_BYTES
          ? protobuf.parse(stream)
          : parseLarge(stream.readAllBytes());
    } catch (IOException e) {
      throw malformed();
    } catch (StatusRuntimeException e) {
      throw e.getCause() instanceof IOException ? malformed() : e;
    }
  }

  @SuppressWarnings("unchecked") // The prototype is a T.
  private T parseLarge(byte[] bytes) throws IOException {
    if (prototype instanceof LookupRequest && bytes.length > MAX_LOOKUP_BYTES) {
      throw overload("a lookup holds at most " + MAX_LOOKUP_BYTES + " bytes");
    }
    long weight = Weight.of(CodedInputStream.newInstance(bytes), prototype.getDescriptorForType());
    if (weight > Weight.BUDGET_BYTES) {
      throw overload(
          "this message needs a heap of about %d MiB; raise the daemon's -Xmx"
              .formatted(4 * weight >> 20));
    }
    return (T) prototype.getParserForType().parseFrom(bytes);
  }

  private StatusRuntimeException overload(String why) {
    return refusals.status(new OverloadException(why)).asRuntimeException();
  }

  private StatusRuntimeException malformed() {
    String type = prototype.getDescriptorForType().getFullName();
    return refusals.status(new BadInputException("not a valid " + type)).asRuntimeException();
  }
}
