package io.altpath.daemon.api.client;

import com.google.common.base.Throwables;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import io.altpath.daemon.api.tls.Credentials;
import io.altpath.daemon.api.tls.TlsContexts;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.AltpathGrpc.AltpathBlockingStub;
import io.altpath.v1.Node;
import io.altpath.v1.Route;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.TopologyResponse;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a daemon. What the daemon refuses as wrong becomes a {@link BadInputException},
 * and every other failure an {@link UnavailableException}.
 */
public final class DaemonClient implements AutoCloseable {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(60);
  private static final String GRACEFUL_GOAWAY = "app_requested";
  private static final int MAX_RESPONSE_BYTES = 256 << 20;

  /** Only a ping tells a quiet stream from a frozen daemon. gRPC sends them no more often. */
  private static final int PING_AFTER_SECONDS = 10;

  private static final int PING_TIMEOUT_SECONDS = 5;
  private static final String PING_UNANSWERED = "Keepalive failed";

  private final ListenAddress address;
  private final boolean tls;
  private final @Nullable Duration timeout;
  private final EventLoopGroup loop;
  private final ManagedChannel channel;

  /**
   * Prepares a connection, which the first call opens.
   *
   * @param timeout of each call; null gives a minute to a single answer, and no end to a stream
   */
  public DaemonClient(
      ListenAddress address, @Nullable Credentials tls, @Nullable Duration timeout) {
    Path socket = address.socket();
    NettyChannelBuilder builder =
        socket == null
            ? NettyChannelBuilder.forAddress(new InetSocketAddress(address.host(), address.port()))
                .channelType(NioSocketChannel.class, InetSocketAddress.class)
            : NettyChannelBuilder.forAddress(UnixDomainSocketAddress.of(socket))
                .channelType(NioDomainSocketChannel.class, UnixDomainSocketAddress.class)
                .withOption(ChannelOption.SO_KEEPALIVE, null)
                .overrideAuthority("localhost");
    if (tls == null) {
      builder.usePlaintext();
    } else {
      builder.sslContext(TlsContexts.forGrpcClient(tls));
    }
    this.address = address;
    this.tls = tls != null;
    this.timeout = timeout;
    this.loop =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("client", true), NioIoHandler.newFactory());
    this.channel =
        builder
            .eventLoopGroup(loop)
            .directExecutor()
            .disableRetry()
            .keepAliveTime(PING_AFTER_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(PING_TIMEOUT_SECONDS, TimeUnit.SECONDS)
            .maxInboundMessageSize(MAX_RESPONSE_BYTES)
            .build();
  }

  /** Makes a call that has one answer. */
  public <T> T call(Function<AltpathBlockingStub, T> call) {
    return translating(() -> call.apply(stub(timeout == null ? DEFAULT_TIMEOUT : timeout)));
  }

  /** Makes a call whose answers arrive as they are taken. */
  public <T> Iterator<T> stream(Function<AltpathBlockingStub, Iterator<T>> call) {
    Iterator<T> answers = call.apply(stub(timeout));
    return new AbstractIterator<>() {
      @Override
      protected @Nullable T computeNext() {
        return translating(answers::hasNext) ? answers.next() : endOfData();
      }
    };
  }

  /** Returns the routes of an answer in parts, as they arrive. */
  public static Iterator<Route> routes(Iterator<RoutesResponse> parts) {
    return Iterators.concat(Iterators.transform(parts, part -> part.getRoutesList().iterator()));
  }

  /** Returns the daemon's whole view of the network. */
  public Topology topology() {
    Topology.Builder whole = Topology.newBuilder();
    topologyParts().forEachRemaining(part -> whole.mergeFrom(part.getTopology()));
    return whole.build();
  }

  /** Returns the names of the daemon's nodes, without waiting for its links. */
  public NodeNames nodeNames() {
    List<Node> nodes = new ArrayList<>();
    try (Context.CancellableContext untilLinks = Context.current().withCancellation()) {
      untilLinks.run(
          () -> {
            Iterator<TopologyResponse> parts = topologyParts();
            for (boolean linksBegan = false; !linksBegan && parts.hasNext(); ) {
              Topology part = parts.next().getTopology();
              nodes.addAll(part.getNodesList());
              linksBegan = part.getLinksCount() > 0;
            }
          });
    }
    return NodeMessages.names(nodes);
  }

  /** Likewise after a change, which must not seem to have failed: nodes can go by their ids. */
  public NodeNames nodeNamesIfAvailable() {
    try {
      return nodeNames();
    } catch (UnavailableException overloadedOrGone) {
      return NodeMessages.names(List.of());
    }
  }

  @Override
  public void close() {
    try {
      channel.shutdownNow().awaitTermination(1, TimeUnit.SECONDS);
      // A JVM that exits while a thread waits in the kernel lingers for 300 ms.
      loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).await(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Iterator<TopologyResponse> topologyParts() {
    return stream(stub -> stub.topology(TopologyRequest.getDefaultInstance()));
  }

  private AltpathBlockingStub stub(@Nullable Duration limit) {
    AltpathBlockingStub stub = AltpathGrpc.newBlockingStub(channel);
    return limit == null ? stub : stub.withDeadlineAfter(limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  // A daemon that refuses our certificate may close the connection before its alert arrives.
  private String tlsHint() {
    return tls ? "; each side's certificate must come from an authority that the other trusts" : "";
  }

  private <T> T translating(Supplier<T> call) {
    try {
      return call.get();
    } catch (StatusRuntimeException e) {
      String why =
          e.getCause() == null
              ? String.valueOf(e.getStatus().getDescription())
              : String.valueOf(Throwables.getRootCause(e).getMessage());
      String daemon = "the daemon at " + address;
      throw switch (e.getStatus().getCode()) {
        case INVALID_ARGUMENT, NOT_FOUND, FAILED_PRECONDITION, OUT_OF_RANGE ->
            new BadInputException(why, e);
        case PERMISSION_DENIED, UNAUTHENTICATED ->
            new UnavailableException(daemon + " denies access: " + why, e);
        case RESOURCE_EXHAUSTED -> new UnavailableException(daemon + " is overloaded: " + why, e);
        case DEADLINE_EXCEEDED ->
            new UnavailableException(daemon + " did not answer in time; see --timeout", e);
        case UNAVAILABLE ->
            why.contains(GRACEFUL_GOAWAY)
                ? new UnavailableException(daemon + " has stopped", e)
                : why.contains(PING_UNANSWERED)
                    ? new UnavailableException(daemon + " has stopped answering", e)
                    : new UnavailableException(
                        "no connection to " + daemon + ": " + why + tlsHint(), e);
        default -> new UnavailableException(daemon + " failed: " + why + tlsHint(), e);
      };
    }
  }
}
