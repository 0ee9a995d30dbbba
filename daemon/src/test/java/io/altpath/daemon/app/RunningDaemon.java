package io.altpath.daemon.app;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.function.Executable;

/** A daemon in this process on a socket of its own, and a stock client. */
final class RunningDaemon implements AutoCloseable {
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

  RunningDaemon(Path directory, Topology topology, String toml) {
    this(directory, topology, toml, MemoryAccount.ofHeap());
  }

  RunningDaemon(Path directory, Topology topology, String toml, MemoryAccount memory) {
    this.topology = topology;
    socket = directory.resolve("socket");
    daemon = Daemon.start(configuration(toml), memory);
    await(
        "the tables",
        () -> daemon.status().getClassesList().stream().noneMatch(each -> each.getOutdated()));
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
        .flowControlWindow(64 << 10)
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

  /** Opens an update stream for messages that are already encoded, or are not messages at all. */
  static StreamObserver<byte[]> rawUpdates(
      ManagedChannel channel, StreamObserver<UpdateResponse> responses) {
    MethodDescriptor.Marshaller<byte[]> bytes =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(byte[] message) {
            return new ByteArrayInputStream(message);
          }

          @Override
          public byte[] parse(InputStream stream) {
            throw new UnsupportedOperationException();
          }
        };
    var method = AltpathGrpc.getUpdateStreamMethod();
    return ClientCalls.asyncBidiStreamingCall(
        channel.newCall(
            method.toBuilder(bytes, method.getResponseMarshaller()).build(), CallOptions.DEFAULT),
        responses);
  }

  /** Returns a batch of nodes with long names, of about this many KiB. */
  static UpdateRequest.Builder bulkyNodes(int kib) {
    UpdateRequest.Builder batch = UpdateRequest.newBuilder();
    for (int i = 0; i < kib; i++) {
      batch.addNodesBuilder().setId("m" + i).setName("x".repeat(1000));
    }
    return batch;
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

    boolean hasEnded() {
      return end.isDone();
    }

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
