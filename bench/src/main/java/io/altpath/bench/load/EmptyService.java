package io.altpath.bench.load;

import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.grpc.Server;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The peer: a gRPC service that answers on its event loop with one message made beforehand. A
 * request with no destination gets a message of no bytes.
 */
public final class EmptyService extends AltpathGrpc.AltpathImplBase {
  private final LookupResponse fixed;

  private EmptyService(LookupResponse fixed) {
    this.fixed = fixed;
  }

  /** Takes the path of the socket, and that of the encoded answer. */
  public static void main(String[] args) throws IOException, InterruptedException {
    EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    Server server =
        NettyServerBuilder.forAddress(new DomainSocketAddress(args[0]))
            .channelType(EpollServerDomainSocketChannel.class)
            .bossEventLoopGroup(loop)
            .workerEventLoopGroup(loop)
            .directExecutor()
            .addService(
                new EmptyService(LookupResponse.parseFrom(Files.readAllBytes(Path.of(args[1])))))
            .build();
    server.start().awaitTermination();
  }

  @Override
  public void lookup(LookupRequest request, StreamObserver<LookupResponse> answers) {
    answers.onNext(answer(request));
    answers.onCompleted();
  }

  @Override
  public StreamObserver<LookupRequest> lookupStream(StreamObserver<LookupResponse> answers) {
    return new StreamObserver<>() {
      @Override
      public void onNext(LookupRequest request) {
        answers.onNext(answer(request));
      }

      @Override
      public void onError(Throwable cause) {}

      @Override
      public void onCompleted() {
        answers.onCompleted();
      }
    };
  }

  private LookupResponse answer(LookupRequest request) {
    return request.getTo().isEmpty() ? LookupResponse.getDefaultInstance() : fixed;
  }
}
