package io.altpath.daemon.api.server;

import com.google.common.collect.Iterators;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.lookup.RouteQueries;
import io.altpath.daemon.routing.lookup.RouteWatch;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.PlanRequest;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.Route;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.SplitRequest;
import io.altpath.v1.SplitResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.TopologyResponse;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.TrafficResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.netty.channel.EventLoopGroup;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Passes each call to whatever serves it. The event loop calls, so nothing here blocks. */
final class AltpathService extends AltpathGrpc.AltpathImplBase implements AutoCloseable {
  private final Backend backend;
  private final ErrorStatuses refusals;
  private final RouteQueries queries;
  private final UpdateCalls updates;
  private final LookupCalls lookups;
  private final WatchCalls watchers;
  private final UsageLimit computations;
  private final UsageLimit answerHeap =
      new UsageLimit(
          "the routes asked for would take more than %d bytes, a quarter of the daemon's heap;"
              + " ask for one destination or fewer paths",
          () -> MessageHeapEstimate.BUDGET_BYTES);
  private final WorkerPool queryWorkers = new WorkerPool("query");

  /** For what must not wait behind a long search. */
  private final WorkerPool replyWorkers = new WorkerPool("reply");

  AltpathService(
      Backend backend,
      Supplier<LimitSettings> limits,
      ErrorStatuses refusals,
      EventLoopGroup loops) {
    this.backend = backend;
    this.refusals = refusals;
    this.queries = new RouteQueries(backend.conductor(), backend.tables());
    this.updates = new UpdateCalls(backend.conductor(), refusals, loops);
    this.lookups =
        new LookupCalls(
            backend.lookups(),
            UsageLimit.of("searches", () -> limits.get().searches()),
            refusals,
            loops);
    this.watchers =
        new WatchCalls(
            backend.lookups(), UsageLimit.of("watchers", () -> limits.get().watchers()), refusals);
    this.computations = UsageLimit.of("computations", () -> limits.get().computations());
  }

  @Override
  public void update(UpdateRequest request, StreamObserver<UpdateResponse> call) {
    updates.unary(request, call);
  }

  @Override
  public StreamObserver<UpdateRequest> updateStream(StreamObserver<UpdateResponse> call) {
    return updates.stream((ServerCallStreamObserver<UpdateResponse>) call);
  }

  @Override
  public void lookup(LookupRequest request, StreamObserver<LookupResponse> call) {
    lookups.unary(request, call);
  }

  @Override
  public StreamObserver<LookupRequest> lookupStream(StreamObserver<LookupResponse> call) {
    return lookups.stream((ServerCallStreamObserver<LookupResponse>) call);
  }

  @Override
  public void routes(RoutesRequest request, StreamObserver<RoutesResponse> call) {
    compute(call, reserve -> inChunks(queries.routes(request, WorkerPool.solver(), reserve)));
  }

  @Override
  public void pareto(RoutesRequest request, StreamObserver<RoutesResponse> call) {
    compute(call, reserve -> inChunks(queries.fronts(request, WorkerPool.solver(), reserve)));
  }

  @Override
  public void split(SplitRequest request, StreamObserver<SplitResponse> call) {
    compute(
        call, reserve -> Iterators.singletonIterator(queries.split(request, WorkerPool.solver())));
  }

  @Override
  public void watch(WatchRequest request, StreamObserver<WatchResponse> call) {
    try {
      RouteWatch watch =
          new RouteWatch(request, backend.lookups(), backend.conductor(), backend.tables());
      watchers.add(watch, (ServerCallStreamObserver<WatchResponse>) call);
    } catch (RuntimeException e) {
      refusals.refuse(call, e);
    }
  }

  @Override
  public void topology(TopologyRequest request, StreamObserver<TopologyResponse> call) {
    ResponseWriter.start(
        call, replyWorkers, refusals, () -> inChunks(backend.conductor().state()), () -> {});
  }

  @Override
  public void status(StatusRequest request, StreamObserver<StatusResponse> call) {
    call.onNext(backend.status().get());
    call.onCompleted();
  }

  @Override
  public void traffic(TrafficRequest request, StreamObserver<TrafficResponse> call) {
    compute(call, reserve -> Iterators.singletonIterator(backend.planner().setTraffic(request)));
  }

  @Override
  public void plan(PlanRequest request, StreamObserver<PlanResponse> call) {
    compute(call, reserve -> inChunks(backend.planner().plan()));
  }

  void addTo(StatusResponse.Builder status) {
    status.setWatchers(watchers.count());
    lookups.addTo(status.getCountersBuilder().setRefusedCalls(refusals.overloads()));
  }

  @Override
  public void close() {
    watchers.close();
    lookups.close();
    queryWorkers.close();
    replyWorkers.close();
  }

  private <R> void compute(StreamObserver<R> call, Function<LongConsumer, Iterator<R>> responses) {
    if (computations.tryEnter(1)) {
      AtomicLong heldBytes = new AtomicLong();
      LongConsumer reserve =
          bytes -> {
            answerHeap.enter(bytes);
            heldBytes.addAndGet(bytes);
          };
      Runnable release =
          () -> {
            answerHeap.leave(heldBytes.get());
            computations.leave(1);
          };
      ResponseWriter.start(call, queryWorkers, refusals, () -> responses.apply(reserve), release);
    } else {
      refusals.refuse(call, computations.refusal());
    }
  }

  private static Iterator<RoutesResponse> inChunks(Iterator<Route> routes) {
    return new ResponseChunks<>(
        routes, piece -> RoutesResponse.newBuilder().addAllRoutes(piece).build());
  }

  private static Iterator<PlanResponse> inChunks(PlanResponse whole) {
    if (whole.getPlan().getRoutesCount() == 0) {
      return Iterators.singletonIterator(whole);
    }
    PlanResponse figures =
        whole.toBuilder().setPlan(whole.getPlan().toBuilder().clearRoutes()).build();
    return Iterators.concat(
        Iterators.singletonIterator(figures),
        new ResponseChunks<>(
            whole.getPlan().getRoutesList().iterator(),
            piece ->
                PlanResponse.newBuilder()
                    .setPlan(RoutePlan.newBuilder().addAllRoutes(piece))
                    .build()));
  }

  private static Iterator<TopologyResponse> inChunks(LinkState state) {
    Iterator<Topology.Builder> nodes =
        new ResponseChunks<>(
            IntStream.range(0, state.network().nodes().size()).mapToObj(state::node).iterator(),
            piece -> Topology.newBuilder().addAllNodes(piece));
    Iterator<Topology.Builder> links =
        new ResponseChunks<>(
            IntStream.range(0, state.network().links().size())
                .mapToObj(state::effectiveLink)
                .iterator(),
            piece -> Topology.newBuilder().addAllLinks(piece));
    return Iterators.transform(
        Iterators.concat(nodes, links),
        piece ->
            TopologyResponse.newBuilder()
                .setGeneration(state.generation())
                .setTopology(piece)
                .build());
  }
}
