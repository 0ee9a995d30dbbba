package io.altpath.daemon.api.metrics;

import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.StatusResponse;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves {@code /metrics} on a thread of its own, so that a scrape never delays a lookup. */
public final class MetricsServer implements AutoCloseable {
  static final int MAX_CONNECTIONS = 16;

  private static final int CONNECTION_SECONDS = 10;

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("metrics", true), NioIoHandler.newFactory());
  private final ListenAddress address;
  private int connections;

  /**
   * Starts to listen.
   *
   * @param access if given, only its readers are served, over TLS; any address but loopback needs
   *     it
   */
  public MetricsServer(
      MetricsSettings settings, Supplier<StatusResponse> status, @Nullable AccessControl access) {
    ListenAddress listen = settings.listen();
    if (!listen.isLocal() && access == null) {
      throw new IllegalArgumentException(listen + " requires TLS");
    }
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel connection) {
                    serve(connection, status, access);
                  }
                })
            .bind(listen.host(), listen.port())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      String cause = bound.cause().getMessage();
      throw new BadInputException(
          "cannot serve metrics on " + listen + ": " + (cause == null ? "unknown host" : cause),
          bound.cause());
    }
    address =
        new ListenAddress(
            null, listen.host(), ((InetSocketAddress) bound.channel().localAddress()).getPort());
    Log.info(
        "metrics at " + (access == null ? "http://" : "https://") + address + ScrapeHandler.PATH);
  }

  public ListenAddress address() {
    return address;
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from a close that fails.
  private void serve(
      Channel connection, Supplier<StatusResponse> status, @Nullable AccessControl access) {
    if (connections == MAX_CONNECTIONS) {
      connection.close();
      return;
    }
    connections++;
    Future<?> deadline =
        loop.schedule(() -> connection.close(), CONNECTION_SECONDS, TimeUnit.SECONDS);
    connection
        .closeFuture()
        .addListener(
            closed -> {
              connections--;
              deadline.cancel(false);
            });
    if (access != null) {
      connection.pipeline().addLast(access.httpContext().newHandler(connection.alloc()));
    }
    connection.pipeline().addLast(new HttpServerCodec(), new ScrapeHandler(status, access));
  }
}
