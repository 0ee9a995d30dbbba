package io.altpath.bench.load;

import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.grpc.Server;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;

/**
 * The peer: a gRPC service that answers on its event loop with one message made beforehand. A
 * request with no destination gets a message of no bytes.
 */
public final class EmptyService extends AltpathGrpc.AltpathImplBase {
  /** A stream's answers are sent in turns as the daemon's are, which speeds up any service. */
  private static final int ANSWERS_PER_TURN = 32;

  private final LookupResponse fixed;
  private final Executor loop;

  private EmptyService(LookupResponse fixed, Executor loop) {
    this.fixed = fixed;
    this.loop = loop;
  }

  /** Takes the path of the socket, and that of the encoded answer. */
  public static void main(String[] args) throws IOException, InterruptedException {
    EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    LookupResponse fixed = LookupResponse.parseFrom(Files.readAllBytes(Path.of(args[1])));
    Server server =
        NettyServerBuilder.forAddress(new DomainSocketAddress(args[0]))
            .channelType(EpollServerDomainSocketChannel.class)
            .bossEventLoopGroup(loop)
            .workerEventLoopGroup(loop)
            .directExecutor()
            .addService(new EmptyService(fixed, loop))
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
    ServerCallStreamObserver<LookupResponse> call =
        (ServerCallStreamObserver<LookupResponse>) answers;
    call.disableAutoRequest();
    call.request(1);
    return new StreamObserver<>() {
      private long answered;

      @Override
      public void onNext(LookupRequest request) {
        answers.onNext(answer(request));
        if (++answered % ANSWERS_PER_TURN == 0) {
          loop.execute(() -> call.request(1));
        } else {
          call.request(1);
        }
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
