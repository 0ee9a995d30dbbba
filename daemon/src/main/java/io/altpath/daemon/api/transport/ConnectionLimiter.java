package io.altpath.daemon.api.transport;

import io.grpc.Attributes;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerTransportFilter;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds connections and streams to their limits. A connection past the limit is accepted, so that
 * its calls can be told why they are refused. Only well past the limit is one closed unanswered.
 */
public final class ConnectionLimiter extends ServerTransportFilter implements ServerInterceptor {
  public static final int SPARE_CONNECTIONS = 32;

  private static final Attributes.Key<Boolean> ADMITTED = Attributes.Key.create("admitted");

  private final UsageLimit sockets;
  private final UsageLimit connections;
  private final UsageLimit streams;
  private final ErrorStatuses errors;

  public ConnectionLimiter(Supplier<LimitSettings> limits, ErrorStatuses errors) {
    this.sockets =
        UsageLimit.of("connections", () -> (long) limits.get().connections() + SPARE_CONNECTIONS);
    this.connections = UsageLimit.of("connections", () -> limits.get().connections());
    this.streams = UsageLimit.of("streams", () -> limits.get().streams());
    this.errors = errors;
  }

  /** Returns a handler for a listening channel, which sees each socket before any handshake. */
  public ChannelHandler acceptor() {
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void channelRead(ChannelHandlerContext context, Object accepted) {
        Channel socket = (Channel) accepted;
        if (sockets.tryAcquire(1)) {
          context.fireChannelRead(socket);
          socket.closeFuture().addListener(closed -> sockets.release(1));
        } else {
          errors.countOverload();
          socket.unsafe().closeForcibly();
        }
      }
    };
  }

  @Override
  public Attributes transportReady(Attributes transport) {
    return transport.toBuilder().set(ADMITTED, connections.tryAcquire(1)).build();
  }

  @Override
  public void transportTerminated(@Nullable Attributes transport) {
    if (transport != null && Boolean.TRUE.equals(transport.get(ADMITTED))) {
      connections.release(1);
    }
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    if (Boolean.FALSE.equals(call.getAttributes().get(ADMITTED))) {
      return refuse(call, connections);
    }
    if (call.getMethodDescriptor().getType() == MethodType.UNARY) {
      return next.startCall(call, headers);
    }
    if (!streams.tryAcquire(1)) {
      return refuse(call, streams);
    }
    return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
      @Override
      public void onComplete() {
        streams.release(1);
        super.onComplete();
      }

      @Override
      public void onCancel() {
        streams.release(1);
        super.onCancel();
      }
    };
  }

  private <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, UsageLimit limit) {
    call.close(errors.status(limit.refusal()), new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
