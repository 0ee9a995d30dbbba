package io.altpath.daemon.api.server;

import com.google.common.collect.Iterators;
import io.altpath.daemon.api.messages.RouteQueryMessages;
import io.altpath.daemon.api.messages.WatchMessages;
import io.altpath.daemon.api.operations.DrainCalls;
import io.altpath.daemon.api.operations.EventCalls;
import io.altpath.daemon.api.operations.ExplainCalls;
import io.altpath.daemon.api.operations.ReservationCalls;
import io.altpath.daemon.api.transport.ClientName;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.LimitSettings;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.altpath.daemon.api.transport.UsageLimit;
import io.altpath.daemon.feed.measure.MeasurementStatuses;
import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.lookup.RouteQueries;
import io.altpath.daemon.routing.lookup.RouteWatch;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.Counters;
import io.altpath.v1.DrainRequest;
import io.altpath.v1.DrainResponse;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.EventsResponse;
import io.altpath.v1.ExplainRequest;
import io.altpath.v1.ExplainResponse;
import io.altpath.v1.ImpactRequest;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.Link;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.PeersResponse;
import io.altpath.v1.PlanRequest;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.ReleaseRequest;
import io.altpath.v1.ReleaseResponse;
import io.altpath.v1.ReservationsRequest;
import io.altpath.v1.ReservationsResponse;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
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
import io.altpath.v1.UndrainRequest;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Passes each call to whatever serves it. The event loop calls, so nothing here blocks. */
final class AltpathService extends AltpathGrpc.AltpathImplBase implements AutoCloseable {
  private final Backend backend;
  private final ErrorStatuses errors;
  private final RouteQueries queries;
  private final UpdateCalls updates;
  private final LookupCalls lookups;
  private final WatchCalls watches;
  private final ResponseWriters responses;
  private final DrainCalls drains;
  private final ReservationCalls reservations;
  private final EventCalls events;

  AltpathService(
      Backend backend, Supplier<LimitSettings> limits, MemoryAccount memory, ErrorStatuses errors) {
    this.backend = backend;
    this.errors = errors;
    this.drains = new DrainCalls(backend.conductor(), backend.tables(), backend.policies(), errors);
    this.reservations = new ReservationCalls(backend.reservations(), backend.tables(), errors);
    this.events = new EventCalls(backend.conductor());
    this.queries = new RouteQueries(backend.conductor(), backend.tables());
    this.updates = new UpdateCalls(backend.conductor(), memory, errors);
    this.lookups =
        new LookupCalls(
            backend.lookups(),
            new UsageLimit("searches", () -> limits.get().searches()),
            memory,
            errors);
    this.watches =
        new WatchCalls(
            backend.lookups(),
            memory,
            new UsageLimit("watchers", () -> limits.get().watchers()),
            errors);
    this.responses =
        new ResponseWriters(
            backend.conductor(),
            memory,
            new UsageLimit("computations", () -> limits.get().computations()),
            errors);
  }

  /** Returns the receivers of the methods that take their requests unparsed, by full name. */
  Map<String, Function<OpenCall<?>, Receiver>> unparsedMethods() {
    return Map.of(
        AltpathGrpc.getLookupMethod().getFullMethodName(),
        lookups::start,
        AltpathGrpc.getLookupStreamMethod().getFullMethodName(),
        lookups::start,
        AltpathGrpc.getUpdateMethod().getFullMethodName(),
        updates::start,
        AltpathGrpc.getUpdateStreamMethod().getFullMethodName(),
        updates::start,
        AltpathGrpc.getReserveStreamMethod().getFullMethodName(),
        reservations::stream);
  }

  /** Takes no more updates, and answers those that are being applied. */
  void finishUpdates() {
    updates.close();
  }

  @Override
  public void routes(RoutesRequest request, StreamObserver<RoutesResponse> call) {
    responses.compute(
        call,
        reserve ->
            inChunks(
                RouteQueryMessages.routes(
                    queries.routes(
                        RouteQueryMessages.toQuery(request), WorkerPool.solver(), reserve))));
  }

  @Override
  public void pareto(RoutesRequest request, StreamObserver<RoutesResponse> call) {
    responses.compute(
        call,
        reserve ->
            inChunks(
                RouteQueryMessages.routes(
                    queries.fronts(
                        RouteQueryMessages.toQuery(request), WorkerPool.solver(), reserve))));
  }

  @Override
  public void split(SplitRequest request, StreamObserver<SplitResponse> call) {
    responses.compute(
        call,
        reserve ->
            Iterators.singletonIterator(
                RouteQueryMessages.split(
                    queries.split(RouteQueryMessages.toQuery(request), WorkerPool.solver()))));
  }

  @Override
  public void impact(ImpactRequest request, StreamObserver<ImpactResponse> call) {
    responses.compute(call, reserve -> new ImpactCalls(backend).answer(request, reserve));
  }

  @Override
  public void explain(ExplainRequest request, StreamObserver<ExplainResponse> call) {
    ExplainCalls explanations =
        new ExplainCalls(backend.conductor(), backend.tables(), backend.lookups());
    responses.compute(
        call,
        reserve -> Iterators.singletonIterator(explanations.answer(request, WorkerPool.solver())));
  }

  @Override
  public void drain(DrainRequest request, StreamObserver<DrainResponse> call) {
    String client = ClientName.current();
    responses.list(call, reserve -> Iterators.singletonIterator(drains.drain(request, client)));
  }

  @Override
  public void undrain(UndrainRequest request, StreamObserver<DrainResponse> call) {
    String client = ClientName.current();
    responses.list(call, reserve -> Iterators.singletonIterator(drains.undrain(request, client)));
  }

  @Override
  public void events(EventsRequest request, StreamObserver<EventsResponse> call) {
    try {
      events.add(request, (ServerCallStreamObserver<EventsResponse>) call);
    } catch (RuntimeException e) {
      errors.refuse(call, e);
    }
  }

  @Override
  public void reserve(ReserveRequest request, StreamObserver<ReserveResponse> call) {
    reservations.reserve(request, call);
  }

  @Override
  public void release(ReleaseRequest request, StreamObserver<ReleaseResponse> call) {
    reservations.release(request, call);
  }

  @Override
  public void reservations(ReservationsRequest request, StreamObserver<ReservationsResponse> call) {
    responses.list(
        call,
        reserve ->
            new ResponseChunks<>(
                reservations.list(reserve),
                chunk -> ReservationsResponse.newBuilder().addAllReservations(chunk).build()));
  }

  @Override
  public void watch(WatchRequest request, StreamObserver<WatchResponse> call) {
    try {
      RouteWatch watch =
          new RouteWatch(
              WatchMessages.toQuery(request),
              backend.lookups(),
              backend.conductor(),
              backend.tables());
      watches.add(watch, (ServerCallStreamObserver<WatchResponse>) call);
    } catch (RuntimeException e) {
      errors.refuse(call, e);
    }
  }

  @Override
  public void topology(TopologyRequest request, StreamObserver<TopologyResponse> call) {
    responses.list(call, reserve -> inChunks(backend.conductor().state()));
  }

  @Override
  public void status(StatusRequest request, StreamObserver<StatusResponse> call) {
    call.onNext(backend.status().get());
    call.onCompleted();
  }

  @Override
  public void peers(PeersRequest request, StreamObserver<PeersResponse> call) {
    responses.list(call, reserve -> PeerCalls.answer(backend, request, reserve));
  }

  @Override
  public void traffic(TrafficRequest request, StreamObserver<TrafficResponse> call) {
    responses.compute(
        call, reserve -> Iterators.singletonIterator(backend.planner().setTraffic(request)));
  }

  @Override
  public void plan(PlanRequest request, StreamObserver<PlanResponse> call) {
    responses.compute(call, reserve -> inChunks(backend.planner().plan()));
  }

  void addTo(StatusResponse.Builder status) {
    status.setWatchers(watches.count());
    Counters.Builder counters = status.getCountersBuilder().setRefusedCalls(errors.overloads());
    lookups.addTo(
        counters.setRefusedUpdates(counters.getRefusedUpdates() + updates.decoder.refusals()));
  }

  @Override
  public void close() {
    watches.close();
    events.close();
    lookups.close();
    responses.close();
  }

  private static Iterator<RoutesResponse> inChunks(Iterator<Route> routes) {
    return new ResponseChunks<>(
        routes, chunk -> RoutesResponse.newBuilder().addAllRoutes(chunk).build());
  }

  private static Iterator<PlanResponse> inChunks(PlanResponse whole) {
    if (!whole.hasPlan()) {
      return Iterators.singletonIterator(whole);
    }
    PlanResponse summary =
        whole.toBuilder()
            .setPlan(whole.getPlan().toBuilder().clearRoutes().clearLinkLoads())
            .build();
    return Iterators.concat(
        Iterators.singletonIterator(summary),
        new ResponseChunks<>(
            whole.getPlan().getRoutesList().iterator(),
            chunk ->
                PlanResponse.newBuilder()
                    .setPlan(RoutePlan.newBuilder().addAllRoutes(chunk))
                    .build()),
        new ResponseChunks<>(
            whole.getPlan().getLinkLoadsList().iterator(),
            chunk ->
                PlanResponse.newBuilder()
                    .setPlan(RoutePlan.newBuilder().addAllLinkLoads(chunk))
                    .build()));
  }

  private static Link toMessage(LinkLayers layers) {
    Link link = LinkMessages.toMessage(layers.effective());
    return layers.measurement() == null
        ? link
        : link.toBuilder().setMeasurement(MeasurementStatuses.of(layers)).build();
  }

  private static Iterator<TopologyResponse> inChunks(LinkState state) {
    Iterator<Topology.Builder> nodes =
        new ResponseChunks<>(
            Iterators.transform(state.topology().nodes().iterator(), NodeMessages::toMessage),
            chunk -> Topology.newBuilder().addAllNodes(chunk));
    Iterator<Topology.Builder> links =
        new ResponseChunks<>(
            Iterators.transform(state.layers().links().iterator(), AltpathService::toMessage),
            chunk -> Topology.newBuilder().addAllLinks(chunk));
    return Iterators.transform(
        Iterators.concat(nodes, links),
        chunk ->
            TopologyResponse.newBuilder()
                .setGeneration(state.generation())
                .setTopology(chunk)
                .build());
  }
}
