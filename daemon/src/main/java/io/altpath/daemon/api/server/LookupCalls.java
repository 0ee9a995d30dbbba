package io.altpath.daemon.api.server;

import com.google.common.collect.Streams;
import io.altpath.daemon.api.messages.LookupMessages;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.UsageLimit;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.v1.Counters;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;

/** Serves lookups on the event loop, and hands the few that take a search to workers. */
final class LookupCalls implements AutoCloseable {
  /**
   * A stream yields after this many answers, so that they are sent. Its client then reads them
   * while the next are made, and other calls get their turn.
   */
  private static final int RESPONSES_PER_FLUSH = 32;

  /** Receives the outcome of one lookup. */
  private interface Responder {
    void respond(LookupResponse response);

    void refuse(RuntimeException cause);
  }

  private final Lookups lookups;
  private final UsageLimit searches;
  private final ErrorStatuses errors;
  private final EventLoopGroup loops;
  private final WorkerPool workers = new WorkerPool("search");
  private final LongAdder answered = new LongAdder();
  private final LongAdder failovers = new LongAdder();
  private final LongAdder computed = new LongAdder();
  private final LongAdder noPath = new LongAdder();

  LookupCalls(Lookups lookups, UsageLimit searches, ErrorStatuses errors, EventLoopGroup loops) {
    this.loops = loops;
    this.lookups = lookups;
    this.searches = searches;
    this.errors = errors;
  }

  void unary(LookupRequest request, StreamObserver<LookupResponse> call) {
    lookUp(
        request,
        new Responder() {
          @Override
          public void respond(LookupResponse response) {
            call.onNext(response);
            call.onCompleted();
          }

          @Override
          public void refuse(RuntimeException cause) {
            errors.refuse(call, cause);
          }
        });
  }

  StreamObserver<LookupRequest> stream(ServerCallStreamObserver<LookupResponse> call) {
    Stream stream = new Stream(call);
    call.disableAutoRequest();
    call.setOnCancelHandler(() -> {});
    call.setOnReadyHandler(stream::proceed);
    return stream;
  }

  void addTo(Counters.Builder counters) {
    counters
        .setLookups(answered.sum())
        .setFailovers(failovers.sum())
        .setComputedLookups(computed.sum())
        .setNoPathLookups(noPath.sum());
  }

  @Override
  public void close() {
    workers.close();
  }

  private Executor currentLoop() {
    return Streams.stream(loops).filter(EventExecutor::inEventLoop).findAny().orElseThrow();
  }

  private void lookUp(LookupRequest request, Responder responder) {
    LookupResponse response;
    try {
      LookupResult result = lookups.fromTables(LookupMessages.toQuery(request));
      if (result == null) {
        searches.acquire();
        workers.execute(() -> search(request, responder));
        return;
      }
      response = counted(result);
    } catch (RuntimeException e) {
      responder.refuse(e);
      return;
    }
    responder.respond(response);
  }

  private void search(LookupRequest request, Responder responder) {
    LookupResponse response;
    try {
      response = counted(lookups.resolve(LookupMessages.toQuery(request), WorkerPool.solver()));
    } catch (RuntimeException e) {
      responder.refuse(e);
      return;
    } finally {
      searches.release();
    }
    responder.respond(response);
  }

  private LookupResponse counted(LookupResult result) {
    answered.increment();
    if (result.selected().computed()) {
      computed.increment();
    }
    if (result.noPath() != null) {
      noPath.increment();
    } else if (result.isFailover()) {
      failovers.increment();
    }
    return LookupMessages.toMessage(result);
  }

  /**
   * Takes one request at a time, and only while the client reads. That keeps the answers in order,
   * and leaves a backlog with its sender.
   */
  private final class Stream implements StreamObserver<LookupRequest>, Responder {
    private final ServerCallStreamObserver<LookupResponse> call;
    private final Executor loop = currentLoop();
    private int responsesUntilFlush = RESPONSES_PER_FLUSH;
    private boolean requested;
    private boolean answering;
    private boolean halfClosed;
    private boolean ended;

    Stream(ServerCallStreamObserver<LookupResponse> call) {
      this.call = call;
    }

    @Override
    public synchronized void onNext(LookupRequest request) {
      requested = false;
      answering = true;
      lookUp(request, this);
    }

    @Override
    public synchronized void respond(LookupResponse response) {
      answering = false;
      if (!ended) {
        call.onNext(response);
        if (--responsesUntilFlush > 0) {
          proceed();
        } else {
          responsesUntilFlush = RESPONSES_PER_FLUSH;
          loop.execute(this::proceed);
        }
      }
    }

    @Override
    public synchronized void refuse(RuntimeException cause) {
      if (!ended) {
        ended = true;
        errors.refuse(call, cause);
      }
    }

    @Override
    public synchronized void onError(Throwable cancellation) {
      ended = true;
    }

    @Override
    public synchronized void onCompleted() {
      halfClosed = true;
      proceed();
    }

    synchronized void proceed() {
      if (ended || answering) {
        return;
      }
      if (halfClosed) {
        ended = true;
        call.onCompleted();
      } else if (!requested && call.isReady()) {
        requested = true;
        call.request(1);
      }
    }
  }
}
