package io.altpath.daemon.api.operations;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterators;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.Admission.Decision;
import io.altpath.daemon.linkstate.ledger.Reservations;
import io.altpath.daemon.linkstate.ledger.Reservations.Caller;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.schema.ReservationMessages;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.graph.Units;
import io.altpath.route.Path;
import io.altpath.v1.ReleaseRequest;
import io.altpath.v1.ReleaseResponse;
import io.altpath.v1.ReservationStatus;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Hands the calls Reserve, ReserveStream and Release to the ledger. The event loop calls. */
public record ReservationCalls(Reservations ledger, TableScheduler tables, ErrorStatuses errors) {

  private static final long BYTES_PER_LISTED = 400;
  private static final int MAX_IDS = 10_000;
  private static final double MAX_LEASE_SECONDS = 1e9;

  public void reserve(ReserveRequest request, StreamObserver<ReserveResponse> call) {
    try {
      if (request.getRelease()) {
        throw new BadInputException("release: only ReserveStream takes it; call Release");
      }
      send(request, unary(call).taking((response, snapshot) -> response.get()));
    } catch (RuntimeException e) {
      errors.refuse(call, e);
    }
  }

  public void release(ReleaseRequest request, StreamObserver<ReleaseResponse> call) {
    try {
      InputLimits.requireAtMost(request.getIdsCount(), MAX_IDS, "ids");
      request.getIdsList().forEach(id -> InputLimits.requireId("an id", id));
      ledger.release(
          ImmutableSet.copyOf(request.getIdsList()),
          unary(call)
              .taking(
                  (unknown, snapshot) ->
                      ReleaseResponse.newBuilder()
                          .setGeneration(snapshot.state().generation())
                          .addAllUnknownIds(unknown)
                          .build()));
    } catch (RuntimeException e) {
      errors.refuse(call, e);
    }
  }

  @SuppressWarnings("unchecked") // Its responses are encoded already.
  public Receiver stream(OpenCall<?> call) {
    return new ReserveStream((OpenCall<byte[]>) call, this);
  }

  /** Waits for the conductor, so no event loop calls. */
  public Iterator<ReservationStatus> list(LongConsumer reserve) {
    reserve.accept(BYTES_PER_LISTED * ledger.count());
    CompletableFuture<Iterator<ReservationStatus>> listing = new CompletableFuture<>();
    ledger.list(
        new Caller<>() {
          @Override
          public void answer(Iterator<Reservations.Listed> all, Snapshot snapshot) {
            listing.complete(Iterators.transform(all, each -> describe(each, snapshot)));
          }

          @Override
          public void refuse(RuntimeException cause) {
            listing.completeExceptionally(cause);
          }
        });
    return listing.join();
  }

  private ReservationStatus describe(Reservations.Listed listed, Snapshot snapshot) {
    ReservationStatus.Builder message = ReservationMessages.toMessage(listed.reservation());
    if (listed.path() != null) {
      message.setPath(describe(listed.path(), listed.reservation().terms().className(), snapshot));
    }
    return message.build();
  }

  /** A class may have gone with a reload. */
  private io.altpath.v1.Path describe(Path path, String className, Snapshot snapshot) {
    RoutingSettings settings = tables.tableSet().settings();
    NamedClass namedClass = settings.classes().getOrDefault(className, settings.requireClass(""));
    return RouteMessages.path(path, namedClass.trafficClass().cost(), snapshot.state().segments());
  }

  /** The caller makes the response, on a thread of its choice. */
  void send(ReserveRequest request, Caller<Supplier<ReserveResponse>> caller) {
    InputLimits.requireId("id", request.getId());
    if (request.getRelease()) {
      ledger.release(
          Set.of(request.getId()),
          caller.taking((unknown, snapshot) -> () -> response(snapshot).build()));
      return;
    }
    requireShort("from", request.getFrom());
    requireShort("to", request.getTo());
    requireShort("service", request.getService());
    long bps =
        Units.bps(
            Quantity.requireWithin(
                "bandwidth_mbps", request.getBandwidthMbps(), 1e-6, Quantity.MAX));
    Duration lease =
        request.hasLeaseSeconds()
            ? Duration.ofMillis(
                Math.round(
                    1000
                        * Quantity.requireWithin(
                            "lease_seconds", request.getLeaseSeconds(), 0.001, MAX_LEASE_SECONDS)))
            : null;
    TableSet tableSet = tables.tableSet();
    String className = tableSet.settings().requireClass(request.getClassName()).name();
    ledger.reserve(
        request.getId(),
        state -> {
          int from = tableSet.requireFrom(request.getFrom(), state);
          int to = state.requireDestination(request.getTo(), from);
          return new CallTerms(
              state.network().nodeId(from),
              state.network().nodeId(to),
              className,
              request.getService(),
              bps);
        },
        lease,
        caller.taking((decision, snapshot) -> () -> toMessage(decision, className, snapshot)));
  }

  /** A request waits outside the memory account, so it must be small. */
  private static void requireShort(String field, String text) {
    if (!text.isEmpty()) {
      InputLimits.requireId(field, text);
    }
  }

  private ReserveResponse toMessage(Decision decision, String className, Snapshot snapshot) {
    return decision.path() == null
        ? response(snapshot)
            .setNoPath(RouteMessages.noPath(Objects.requireNonNull(decision.noPath())))
            .build()
        : response(snapshot).setPath(describe(decision.path(), className, snapshot)).build();
  }

  private static ReserveResponse.Builder response(Snapshot snapshot) {
    return ReserveResponse.newBuilder().setGeneration(snapshot.state().generation());
  }

  private <R> Caller<R> unary(StreamObserver<R> call) {
    ((ServerCallStreamObserver<R>) call).setOnCancelHandler(() -> {});
    return new Caller<>() {
      @Override
      public void answer(R response, Snapshot snapshot) {
        call.onNext(response);
        call.onCompleted();
      }

      @Override
      public void refuse(RuntimeException cause) {
        errors.refuse(call, cause);
      }
    };
  }
}
