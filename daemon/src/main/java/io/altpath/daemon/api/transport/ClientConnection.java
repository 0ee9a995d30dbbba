package io.altpath.daemon.api.transport;

import io.grpc.Attributes;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameListener;
import io.netty.handler.codec.http2.Http2FrameListenerDecorator;
import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * One accepted socket and its open calls. It shows each call its DATA frames before gRPC buffers
 * them, and times out the calls that stall. For the socket's event loop, except where noted.
 */
final class ClientConnection extends ChannelInboundHandlerAdapter {
  static final Attributes.Key<ClientConnection> KEY = Attributes.Key.create("connection");

  private final Channel channel;
  private final Object peer;
  private final Supplier<Duration> stallTimeout;
  private final IntObjectMap<OpenCall<?>> calls = new IntObjectHashMap<>();
  private @Nullable Http2ConnectionHandler grpc;
  private @Nullable Future<?> nextCheck;
  private volatile String clientName = ClientName.UNKNOWN;
  private volatile boolean idle = true;
  private volatile long lastReadNs = System.nanoTime();

  ClientConnection(Channel channel, Supplier<Duration> stallTimeout) {
    this.channel = channel;
    this.peer = peerOf(channel);
    this.stallTimeout = stallTimeout;
  }

  /** Starts to follow the frames, once the HTTP/2 preface has been read. */
  void onReady(@Nullable SSLSession tls) {
    clientName = ClientName.of(channel, tls);
    grpc = channel.pipeline().get(Http2ConnectionHandler.class);
    grpc.decoder().frameListener(new DataFrames(grpc.decoder().frameListener()));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    lastReadNs = System.nanoTime();
    context.fireChannelRead(bytes);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (nextCheck != null) {
      nextCheck.cancel(false);
    }
    context.fireChannelInactive();
  }

  /** Any thread may call. */
  Channel channel() {
    return channel;
  }

  /** Equal for the connections of one address, or of one local process. Any thread may call. */
  Object peer() {
    return peer;
  }

  /** Any thread may call. */
  String clientName() {
    return clientName;
  }

  /** Any thread may call. */
  long lastReadNs() {
    return lastReadNs;
  }

  /** Whether no call is open. Any thread may call. */
  boolean isIdle() {
    return idle;
  }

  /** Adds the call whose headers are being read, and returns the id of its stream. */
  int add(OpenCall<?> call) {
    int streamId = Objects.requireNonNull(grpc).connection().remote().lastStreamCreated();
    calls.put(streamId, call);
    idle = false;
    scheduleCheck();
    return streamId;
  }

  void remove(int streamId) {
    calls.remove(streamId);
    idle = calls.isEmpty();
  }

  /** Resets a stream, which frees its buffers. gRPC's API cannot, so it is told the client did. */
  @SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the connection.
  void reset(int streamId) {
    Http2ConnectionHandler handler = Objects.requireNonNull(grpc);
    ChannelHandlerContext context = channel.pipeline().context(handler);
    if (context == null || handler.connection().stream(streamId) == null) {
      return;
    }
    try {
      handler
          .decoder()
          .frameListener()
          .onRstStreamRead(context, streamId, Http2Error.CANCEL.code());
      handler.resetStream(context, streamId, Http2Error.CANCEL.code(), context.newPromise());
      handler.flush(context);
    } catch (Http2Exception e) {
      handler.onError(context, false, e);
    }
  }

  /** Closes the socket without waiting for its calls. Any thread may call. */
  void closeNow() {
    channel.eventLoop().execute(() -> channel.unsafe().close(channel.voidPromise()));
  }

  private static Object peerOf(Channel socket) {
    if (socket.remoteAddress() instanceof InetSocketAddress remote) {
      return remote.getAddress();
    }
    try {
      return socket instanceof EpollDomainSocketChannel unix
          ? unix.peerCredentials().pid()
          : ClientName.UNKNOWN;
    } catch (IOException closed) {
      return ClientName.UNKNOWN;
    }
  }

  private void scheduleCheck() {
    if (nextCheck == null && !calls.isEmpty()) {
      long intervalNs = stallTimeout.get().toNanos() / OpenCall.CHECKS_PER_TIMEOUT;
      nextCheck =
          channel.eventLoop().schedule(this::checkForStalls, intervalNs, TimeUnit.NANOSECONDS);
    }
  }

  private void checkForStalls() {
    nextCheck = null;
    List.copyOf(calls.values()).forEach(OpenCall::checkForStall);
    scheduleCheck();
  }

  /** Keeps from gRPC what a call has refused, and returns its flow-control credit at once. */
  private final class DataFrames extends Http2FrameListenerDecorator {
    DataFrames(Http2FrameListener grpc) {
      super(grpc);
    }

    @Override
    public int onDataRead(
        ChannelHandlerContext context, int streamId, ByteBuf data, int padding, boolean endOfStream)
        throws Http2Exception {
      OpenCall<?> call = calls.get(streamId);
      if (call == null) {
        return super.onDataRead(context, streamId, data, padding, endOfStream);
      }
      int size = data.readableBytes();
      int admitted = call.admit(data, endOfStream);
      if (call.isReceiving()) {
        return super.onDataRead(context, streamId, data, padding, endOfStream);
      }
      if (admitted > 0) {
        super.onDataRead(context, streamId, data.readSlice(admitted), 0, false);
      }
      call.endIfRefusalIsDue();
      return size - admitted + padding;
    }
  }
}
