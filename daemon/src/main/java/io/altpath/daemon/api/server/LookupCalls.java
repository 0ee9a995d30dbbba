package io.altpath.daemon.api.server;

import com.google.common.collect.Streams;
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
   * A stream gives way after this many answers, so that they are sent. Its client then reads them
   * while the next are made, and other calls get their turn.
   */
  private static final int ANSWERS_PER_TURN = 32;

  /** Hears the outcome of one lookup. */
  private interface Responder {
    void answer(LookupResponse response);

    void refuse(RuntimeException cause);
  }

  private final Lookups lookups;
  private final UsageLimit searches;
  private final ErrorStatuses refusals;
  private final EventLoopGroup loops;
  private final WorkerPool workers = new WorkerPool("search");
  private final LongAdder answered = new LongAdder();
  private final LongAdder failovers = new LongAdder();
  private final LongAdder computed = new LongAdder();
  private final LongAdder noPath = new LongAdder();

  LookupCalls(Lookups lookups, UsageLimit searches, ErrorStatuses refusals, EventLoopGroup loops) {
    this.loops = loops;
    this.lookups = lookups;
    this.searches = searches;
    this.refusals = refusals;
  }

  void unary(LookupRequest request, StreamObserver<LookupResponse> call) {
    ask(
        request,
        new Responder() {
          @Override
          public void answer(LookupResponse response) {
            call.onNext(response);
            call.onCompleted();
          }

          @Override
          public void refuse(RuntimeException cause) {
            refusals.refuse(call, cause);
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

  private void ask(LookupRequest request, Responder asker) {
    LookupResponse response;
    try {
      LookupResult answer = lookups.fromTables(request);
      if (answer == null) {
        searches.enter(1);
        workers.execute(() -> search(request, asker));
        return;
      }
      response = counted(answer);
    } catch (RuntimeException e) {
      asker.refuse(e);
      return;
    }
    asker.answer(response);
  }

  private void search(LookupRequest request, Responder asker) {
    LookupResponse response;
    try {
      response = counted(lookups.resolve(request, WorkerPool.solver()));
    } catch (RuntimeException e) {
      asker.refuse(e);
      return;
    } finally {
      searches.leave(1);
    }
    asker.answer(response);
  }

  private LookupResponse counted(LookupResult answer) {
    answered.increment();
    if (answer.selected().computed()) {
      computed.increment();
    }
    if (answer.noPath() != null) {
      noPath.increment();
    } else if (answer.isFailover()) {
      failovers.increment();
    }
    return answer.toMessage();
  }

  /**
   * Takes one request at a time, and only while the client reads. That keeps the answers in order,
   * and leaves a backlog with its sender.
   */
  private final class Stream implements StreamObserver<LookupRequest>, Responder {
    private final ServerCallStreamObserver<LookupResponse> call;
    private final Executor loop = currentLoop();
    private int turnLeft = ANSWERS_PER_TURN;
    private boolean requested;
    private boolean answering;
    private boolean lastIsIn;
    private boolean ended;

    Stream(ServerCallStreamObserver<LookupResponse> call) {
      this.call = call;
    }

    @Override
    public synchronized void onNext(LookupRequest request) {
      requested = false;
      answering = true;
      ask(request, this);
    }

    @Override
    public synchronized void answer(LookupResponse response) {
      answering = false;
      if (!ended) {
        call.onNext(response);
        if (--turnLeft > 0) {
          proceed();
        } else {
          turnLeft = ANSWERS_PER_TURN;
          loop.execute(this::proceed);
        }
      }
    }

    @Override
    public synchronized void refuse(RuntimeException cause) {
      if (!ended) {
        ended = true;
        refusals.refuse(call, cause);
      }
    }

    @Override
    public synchronized void onError(Throwable callerLeft) {
      ended = true;
    }

    @Override
    public synchronized void onCompleted() {
      lastIsIn = true;
      proceed();
    }

    synchronized void proceed() {
      if (ended || answering) {
        return;
      }
      if (lastIsIn) {
        ended = true;
        call.onCompleted();
      } else if (!requested && call.isReady()) {
        requested = true;
        call.request(1);
      }
    }
  }
}
