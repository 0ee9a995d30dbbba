package io.altpath.daemon.api.server;

import com.google.common.base.Throwables;
import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.api.transport.CallAdmission;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.LimitSettings;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.StatusResponse;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Listens for gRPC. Calls run on the event loop, which saves two hand-overs on each lookup. */
public final class RpcServer implements Component {
  private static final int CALLS_PER_CONNECTION = 1024;
  private static final int MAX_EVENT_LOOPS = 4;
  private static final long GRACE_MS = 200;
  private static final int HANDSHAKE_SECONDS = 10;

  /** What a client may send on one call beyond what the daemon has read. */
  private static final int FLOW_CONTROL_WINDOW_BYTES = 256 << 10;

  /** Held here, since the JDK forgets a logger, and its filter, that nobody refers to. */
  private static final Logger TRANSPORT_LOG = Logger.getLogger("io.grpc.netty.NettyServerHandler");

  static {
    // Each client that leaves responses unread would put a warning in the log.
    TRANSPORT_LOG.setFilter(
        entry -> !(entry.getThrown() instanceof Http2Exception.StreamException));
  }

  private final boolean epoll = Epoll.isAvailable();
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(
          Math.max(1, Math.min(MAX_EVENT_LOOPS, Runtime.getRuntime().availableProcessors() / 2)),
          new DefaultThreadFactory("rpc", true),
          epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  private final ErrorStatuses errors = new ErrorStatuses();
  private final HealthStatusManager health = new HealthStatusManager();
  private final Map<Path, SocketLock> socketLocks = new HashMap<>();
  private final List<Server> servers = new ArrayList<>();
  private final List<ListenAddress> configuredAddresses;
  private final MemoryAccount memory;
  private final CallAdmission admission;
  private @Nullable AltpathService service;
  private volatile LimitSettings limits;

  /** Locks the Unix sockets, so that a second daemon is refused before it has touched anything. */
  public RpcServer(List<ListenAddress> addresses, LimitSettings limits, MemoryAccount memory) {
    this.configuredAddresses = addresses;
    this.limits = limits;
    this.memory = memory;
    this.admission = new CallAdmission(() -> this.limits, memory, errors);
    try {
      for (ListenAddress address : addresses) {
        if (address.socket() != null) {
          socketLocks.put(address.socket(), SocketLock.acquire(address.socket()));
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Does all but bind, which takes long enough to be worth doing while the first tables are made.
   *
   * @param access if given, every TCP listener requires mutual TLS
   */
  public void prepare(Backend backend, @Nullable AccessControl access) {
    AltpathService calls = new AltpathService(backend, () -> limits, memory, errors);
    service = calls;
    health.setStatus(AltpathGrpc.SERVICE_NAME, ServingStatus.SERVING);
    configuredAddresses.forEach(address -> servers.add(server(address, calls, access)));
  }

  /** Starts to serve, and returns the addresses with the ports that they got. */
  public List<ListenAddress> listen() {
    return IntStream.range(0, configuredAddresses.size())
        .mapToObj(i -> listen(configuredAddresses.get(i), servers.get(i)))
        .toList();
  }

  public void configure(LimitSettings next) {
    limits = next;
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    if (service != null) {
      service.addTo(status);
    }
  }

  /** Gives the calls in flight a moment to finish, and ends the rest. */
  @Override
  public void close() {
    health.enterTerminalState();
    servers.forEach(Server::shutdown);
    if (service != null) {
      service.finishUpdates();
    }
    try {
      for (Server server : servers) {
        server.awaitTermination(GRACE_MS, TimeUnit.MILLISECONDS);
        server.shutdownNow().awaitTermination(GRACE_MS, TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (service != null) {
      service.close();
    }
    loops.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly(1, TimeUnit.SECONDS);
    socketLocks.values().forEach(SocketLock::close);
  }

  @SuppressWarnings("deprecation") // Most stock tools still ask for the older reflection service.
  private Server server(
      ListenAddress address, AltpathService calls, @Nullable AccessControl access) {
    boolean unix = address.socket() != null;
    if (!address.isLocal() && access == null) {
      throw new IllegalArgumentException(address + " requires TLS");
    }
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(socketAddress(address))
            .channelFactory(() -> channel(unix))
            .bossEventLoopGroup(loops)
            .workerEventLoopGroup(loops)
            .directExecutor()
            .maxInboundMessageSize(OpenCall.MAX_MESSAGE_BYTES)
            .flowControlWindow(FLOW_CONTROL_WINDOW_BYTES)
            .handshakeTimeout(HANDSHAKE_SECONDS, TimeUnit.SECONDS)
            .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
            .permitKeepAliveTime(1, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .addTransportFilter(admission);
    for (BindableService each :
        List.of(
            calls,
            health.getHealthService(),
            ProtoReflectionServiceV1.newInstance(),
            ProtoReflectionService.newInstance())) {
      builder.addService(admission.guard(each.bindService(), calls.unparsedMethods(), access));
    }
    if (unix) {
      builder.withChildOption(ChannelOption.SO_KEEPALIVE, null);
    } else {
      builder.keepAliveTime(1, TimeUnit.MINUTES);
      if (access != null) {
        builder.sslContext(access.grpcContext());
      }
    }
    return builder.build();
  }

  private ListenAddress listen(ListenAddress address, Server server) {
    try {
      server.start();
      SocketLock lock = socketLocks.get(address.socket());
      if (lock == null) {
        return new ListenAddress(null, address.host(), server.getPort());
      }
      lock.restrictPermissions();
      return address;
    } catch (IOException e) {
      String why = Throwables.getRootCause(e).getMessage();
      throw new BadInputException(
          "cannot listen on " + address + ": " + (why == null ? "unknown host" : why), e);
    }
  }

  private SocketAddress socketAddress(ListenAddress address) {
    Path socket = address.socket();
    if (socket == null) {
      return new InetSocketAddress(address.host(), address.port());
    }
    return epoll ? new DomainSocketAddress(socket.toString()) : UnixDomainSocketAddress.of(socket);
  }

  private ServerChannel channel(boolean unix) {
    ServerChannel channel;
    if (epoll) {
      channel = unix ? new EpollServerDomainSocketChannel() : new EpollServerSocketChannel();
    } else {
      channel = unix ? new NioServerDomainSocketChannel() : new NioServerSocketChannel();
    }
    channel.pipeline().addLast(admission.acceptor());
    return channel;
  }
}
