package io.altpath.server;

import static io.altpath.linkstate.Batches.THREE_WAYS;
import static io.altpath.linkstate.Batches.add;
import static io.altpath.linkstate.Batches.available;
import static io.altpath.linkstate.Batches.change;
import static io.altpath.linkstate.Batches.down;
import static io.altpath.linkstate.Batches.grid;
import static io.altpath.linkstate.Batches.link;
import static io.altpath.linkstate.Batches.metric;
import static io.altpath.linkstate.Batches.network;
import static io.altpath.linkstate.Batches.nodeDown;
import static io.altpath.linkstate.Batches.remove;
import static io.altpath.linkstate.Batches.removeNode;
import static io.altpath.linkstate.Batches.together;
import static io.altpath.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.NodeChange;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.AltpathGrpc;
import java.util.List;
import java.util.ArrayList;
import java.util.Map;
import java.util.HashMap;
import java.util.Set;
import java.util.HashSet;
import java.util.Random;
import java.util.Iterator;
import io.altpath.input.BadInputException;
import org.junit.jupiter.api.Test;
import io.grpc.Status; import io.grpc.Status.Code; import io.grpc.StatusRuntimeException; import io.grpc.stub.StreamObserver; import java.nio.file.Path; import java.nio.file.Files; import org.junit.jupiter.api.io.TempDir; import org.junit.jupiter.api.Timeout; import io.altpath.config.Address; import java.util.concurrent.TimeUnit; import java.io.IOException; import io.altpath.v1.TrafficClass; import io.altpath.v1.Route; import java.util.concurrent.CompletableFuture; import java.util.concurrent.atomic.AtomicBoolean; import java.util.concurrent.atomic.AtomicLong; import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.UnixDomainSocketAddress;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.function.Executable;

/** A daemon in this process on a socket of its own, and a stock client. */
final class Running implements AutoCloseable {
  static final String BY_METRIC =
      "sources = 's'\n[class.default]\ncost = 'metric'\nobjectives = 'cost'\n";

  private static final EventLoopGroup LOOP =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("test-client", true), NioIoHandler.newFactory());

  final Path socket;
  final Daemon daemon;
  final ManagedChannel channel;
  final AltpathGrpc.AltpathBlockingStub blocking;
  final AltpathGrpc.AltpathStub async;
  private final Topology topology;

  Running(Path directory, Topology topology, String toml) {
    this.topology = topology;
    socket = directory.resolve("socket");
    daemon = Daemon.start(configuration(toml));
    channel = connect(socket);
    blocking = AltpathGrpc.newBlockingStub(channel);
    async = AltpathGrpc.newStub(channel);
  }

  Configuration configuration(String toml) {
    return Configuration.of(topology, "listen = 'unix:" + socket + "'\n" + toml);
  }

  static ManagedChannel connect(Path socket) {
    return NettyChannelBuilder.forAddress(UnixDomainSocketAddress.of(socket))
        .channelType(NioDomainSocketChannel.class, UnixDomainSocketAddress.class)
        .withOption(ChannelOption.SO_KEEPALIVE, null)
        .eventLoopGroup(LOOP)
        .overrideAuthority("localhost")
        .usePlaintext()
        .directExecutor()
        .disableRetry()
        .build();
  }

  static LookupRequest to(String node) {
    return LookupRequest.newBuilder().setTo(node).build();
  }

  /** Returns the links from the source to t. */
  String way() {
    return String.join(" ", blocking.lookup(to("t")).getPath().getLinksList());
  }

  static void assertRefused(Code code, String words, Executable call) {
    assertStatus(code, words, assertThrows(StatusRuntimeException.class, call).getStatus());
  }

  static void assertStatus(Code code, String words, Status status) {
    assertEquals(code, status.getCode(), status.toString());
    assertTrue(String.valueOf(status.getDescription()).contains(words), status.toString());
  }

  static void await(String what, BooleanSupplier holds) {
    long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (!holds.getAsBoolean()) {
      assertTrue(System.nanoTime() - endNs < 0, "waited in vain for " + what);
      LockSupport.parkNanos(2_000_000);
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
    daemon.close();
  }

  /** Keeps all that a streaming call answers. */
  static final class Collector<T> implements StreamObserver<T> {
    final List<T> responses = new ArrayList<>();
    private final CompletableFuture<Status> end = new CompletableFuture<>();

    /** Waits for the call to end. */
    Status status() {
      return end.orTimeout(60, TimeUnit.SECONDS).join();
    }

    @Override
    public void onNext(T response) {
      responses.add(response);
    }

    @Override
    public void onError(Throwable error) {
      end.complete(Status.fromThrowable(error));
    }

    @Override
    public void onCompleted() {
      end.complete(Status.OK);
    }
  }
}
