package io.altpath.daemon.api.transport;

import com.google.common.base.Verify;
import com.google.common.collect.MapMaker;
import com.google.common.io.ByteStreams;
import com.google.protobuf.Message;
import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.grpc.Attributes;
import io.grpc.Grpc;
import io.grpc.KnownLength;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.Marshaller;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.MethodDescriptor.PrototypeMarshaller;
import io.grpc.ServerCall;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServerTransportFilter;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * The way in for every connection and call: permission, then limits, then an {@link OpenCall}.
 * Calls that change link state or show the daemon's health get in whatever others hold.
 */
public final class CallAdmission extends ServerTransportFilter {
  private static final Set<String> ALWAYS_ADMITTED =
      Set.of("Update", "UpdateStream", "Drain", "Undrain", "Status", "Check");
  private static final Metadata.Key<String> ENCODING =
      Metadata.Key.of("grpc-encoding", Metadata.ASCII_STRING_MARSHALLER);

  final MemoryAccount memory;
  final ErrorStatuses errors;
  private final Supplier<LimitSettings> limits;
  private final ConnectionLimiter connections;
  private final StreamLimiter streams;

  /**
   * gRPC does not say which channel a transport is on, but passes on that channel's own object for
   * its local address. Equal addresses would not tell connections apart, so this goes by identity.
   */
  private final Map<SocketAddress, ClientConnection> byLocalAddress =
      new MapMaker().weakKeys().makeMap();

  public CallAdmission(Supplier<LimitSettings> limits, MemoryAccount memory, ErrorStatuses errors) {
    this.limits = limits;
    this.memory = memory;
    this.errors = errors;
    this.connections = new ConnectionLimiter(limits, errors);
    this.streams = new StreamLimiter(() -> limits.get().streams(), errors);
  }

  /** Returns a handler for a listening channel, which sees each socket before any handshake. */
  public ChannelHandler acceptor() {
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void channelRead(ChannelHandlerContext context, Object accepted) {
        Channel socket = (Channel) accepted;
        ClientConnection connection =
            new ClientConnection(socket, () -> limits.get().stallTimeout());
        socket.pipeline().addFirst(connection);
        SocketAddress address = socket.localAddress();
        Verify.verify(byLocalAddress.put(address, connection) == null);
        connections.add(connection);
        context.fireChannelRead(socket);
        socket
            .closeFuture()
            .addListener(
                closed -> {
                  byLocalAddress.remove(address);
                  connections.remove(connection);
                });
      }
    };
  }

  @Override
  public Attributes transportReady(Attributes transport) {
    ClientConnection connection =
        Objects.requireNonNull(byLocalAddress.get(transport.get(Grpc.TRANSPORT_ATTR_LOCAL_ADDR)));
    connection.onReady(transport.get(Grpc.TRANSPORT_ATTR_SSL_SESSION));
    connections.tryAdmit(connection);
    return transport.toBuilder().set(ClientConnection.KEY, connection).build();
  }

  /**
   * Puts a service behind this admission. The server must run its calls on the event loop.
   *
   * @param unparsed by full name, the methods whose receivers parse the requests themselves
   * @param access if given, checks the identity of TLS clients
   */
  public ServerServiceDefinition guard(
      ServerServiceDefinition service,
      Map<String, Function<OpenCall<?>, Receiver>> unparsed,
      @Nullable AccessControl access) {
    List<ServerMethodDefinition<?, ?>> methods = new ArrayList<>();
    ServiceDescriptor.Builder descriptor =
        ServiceDescriptor.newBuilder(service.getServiceDescriptor().getName())
            .setSchemaDescriptor(service.getServiceDescriptor().getSchemaDescriptor());
    for (ServerMethodDefinition<?, ?> method : service.getMethods()) {
      methods.add(
          guard(method, unparsed.get(method.getMethodDescriptor().getFullMethodName()), access));
    }
    methods.forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
    ServerServiceDefinition.Builder guarded = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(guarded::addMethod);
    return guarded.build();
  }

  void remove(OpenCall<?> call) {
    if (call.getMethodDescriptor().getType() != MethodType.UNARY) {
      streams.remove(call);
    }
  }

  @SuppressWarnings("unchecked") // The handler still gets messages of its own type alone.
  private <R> ServerMethodDefinition<Object, R> guard(
      ServerMethodDefinition<?, R> typed,
      @Nullable Function<OpenCall<?>, Receiver> unparsed,
      @Nullable AccessControl access) {
    ServerMethodDefinition<Object, R> method = (ServerMethodDefinition<Object, R>) typed;
    MethodDescriptor<Object, R> descriptor = method.getMethodDescriptor();
    RequestParser<?> parser = new RequestParser<>(prototype(descriptor));
    return ServerMethodDefinition.create(
        descriptor.toBuilder(
                new RequestBytes(), new ResponseMarshaller<>(descriptor.getResponseMarshaller()))
            .build(),
        (call, headers) ->
            start(
                call,
                headers,
                access,
                open ->
                    unparsed != null
                        ? unparsed.apply(open)
                        : new ParsingReceiver(
                            open, parser, method.getServerCallHandler().startCall(open, headers))));
  }

  private <R> ServerCall.Listener<Object> start(
      ServerCall<Object, R> call,
      Metadata headers,
      @Nullable AccessControl access,
      Function<OpenCall<R>, Receiver> service) {
    MethodDescriptor<Object, R> method = call.getMethodDescriptor();
    SSLSession client = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    Supplier<@Nullable Status> denial =
        () -> access == null || client == null ? null : access.denial(client, method);
    ClientConnection connection =
        Objects.requireNonNull(call.getAttributes().get(ClientConnection.KEY));
    boolean always = ALWAYS_ADMITTED.contains(String.valueOf(method.getBareMethodName()));
    Status refusal = denial.get();
    if (refusal == null && !connections.tryAdmit(connection) && !always) {
      refusal = errors.status(connections.refusal());
    }
    if (refusal != null) {
      call.close(refusal, new Metadata());
      return new ServerCall.Listener<>() {};
    }
    String encoding = headers.get(ENCODING);
    OpenCall<R> open =
        new OpenCall<>(
            call, this, connection, denial, encoding != null && !encoding.equals("identity"));
    try {
      if (method.getType() != MethodType.UNARY) {
        streams.add(open, always);
      }
    } catch (LimitExceededException e) {
      return open.refuseToStart(e);
    }
    return open.start(service);
  }

  private static Message prototype(MethodDescriptor<Object, ?> method) {
    return (Message)
        Objects.requireNonNull(
            ((PrototypeMarshaller<Object>) method.getRequestMarshaller()).getMessagePrototype());
  }

  /** gRPC reports whatever a marshaller throws as UNKNOWN, so this one yields bytes or a status. */
  private final class RequestBytes implements Marshaller<Object> {
    @Override
    public InputStream stream(Object bytes) {
      return new ByteArrayInputStream((byte[]) bytes);
    }

    @Override
    public Object parse(InputStream stream) {
      try {
        if (stream instanceof KnownLength) {
          byte[] bytes = new byte[stream.available()];
          ByteStreams.readFully(stream, bytes);
          return bytes;
        }
        return stream.readAllBytes();
      } catch (IOException e) {
        return errors.status(
            new BadInputException("cannot decompress a message: " + e.getMessage()));
      } catch (StatusRuntimeException tooLarge) {
        errors.countOverload();
        return tooLarge.getStatus();
      }
    }
  }
}
