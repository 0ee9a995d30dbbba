package io.altpath.daemon.feed.bgpls;

import com.google.common.base.Throwables;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.tcp.PeerTransport;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a TCP connection to one peer. All of it runs on the transport's loop. */
final class PeerConnector {
  private static final int CONNECT_TIMEOUT_MS = 5000;

  private final BgpPeer peer;
  private final PeerTransport transport;
  private final Runnable onChange;

  /** That of the connection that is open or being made. */
  private @Nullable Handler current;

  PeerConnector(BgpPeer peer, PeerTransport transport, Runnable onChange) {
    this.peer = peer;
    this.transport = transport;
    this.onChange = onChange;
  }

  void tick() {
    if (peer.tick()) {
      onChange.run();
    }
    if (current == null && peer.wantsConnection()) {
      connect();
    }
  }

  private void connect() {
    Handler handler = new Handler();
    current = handler;
    new Bootstrap()
        .group(transport.loop())
        .channelFactory(
            (ChannelFactory<Channel>) () -> transport.newClient(peer.settings.common().address()))
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
        // A peer may ask for no hold timer.
        .option(ChannelOption.SO_KEEPALIVE, true)
        .handler(handler)
        .register()
        .addListener((ChannelFutureListener) handler::registered);
  }

  private final class Handler extends SimpleChannelInboundHandler<ByteBuf> {
    void registered(ChannelFuture registration) {
      if (!registration.isSuccess()) {
        end(describe(registration.cause()));
        return;
      }
      Channel channel = registration.channel();
      try {
        PeerTransport.sign(channel, List.of(peer.settings.common()));
      } catch (BadInputException e) {
        fail(channel, String.valueOf(e.getMessage()));
        return;
      }
      InetSocketAddress source =
          peer.settings.source().map(address -> new InetSocketAddress(address, 0)).orElse(null);
      channel
          .connect(peer.settings.socketAddress(), source)
          .addListener(
              attempt -> {
                // A channel is closed under its attempt only as the feed stops.
                if (!attempt.isSuccess() && !(attempt.cause() instanceof ClosedChannelException)) {
                  fail(channel, "cannot connect: " + describe(attempt.cause()));
                }
              });
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      peer.connected(
          new BgpPeer.Connection() {
            @Override
            public void send(byte[] message) {
              // A failure comes later, not in the middle of what the session is doing.
              context.executor().execute(() -> write(context.channel(), message));
            }

            @Override
            public void close() {
              current = null;
              context.executor().execute(() -> fail(context.channel(), "closed"));
            }
          });
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
      if (equals(current)) {
        peer.receive(bytes.nioBuffer());
      }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      onChange.run();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      end("it closed the connection");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        Log.error("a BGP session failed", cause);
      }
      fail(context.channel(), describe(cause));
    }

    private void write(Channel channel, byte[] message) {
      if (channel.isActive() && !channel.isWritable()) {
        fail(channel, "it does not read");
      } else {
        channel
            .writeAndFlush(Unpooled.wrappedBuffer(message))
            .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
    private void fail(Channel channel, String why) {
      end(why);
      channel.close();
    }

    private void end(String why) {
      if (equals(current)) {
        current = null;
        peer.disconnected(why);
        onChange.run();
      }
    }

    private String describe(Throwable cause) {
      if (cause instanceof ConnectTimeoutException) {
        return "no answer, as also with a TCP-MD5 key that differs or that one side lacks";
      }
      // Netty puts the system call first.
      return String.valueOf(Throwables.getRootCause(cause).getMessage())
          .replaceFirst(".*failed[^:]*: ", "");
    }
  }
}
