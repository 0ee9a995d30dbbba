package io.altpath.daemon.api.operations;

import com.google.common.collect.Iterators;
import io.altpath.daemon.api.transport.ErrorStatuses;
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
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Hands the calls Reserve, ReserveStream and Release to the ledger. The event loop calls. */
public record ReservationCalls(Reservations ledger, TableScheduler tables, ErrorStatuses errors) {
  private static final int MAX_IN_FLIGHT = 256;
  private static final long BYTES_PER_LISTED = 400;
  private static final int MAX_IDS = 10_000;
  private static final double MAX_LEASE_SECONDS = 1e9;

  public void reserve(ReserveRequest request, StreamObserver<ReserveResponse> call) {
    try {
      if (request.getRelease()) {
        throw new BadInputException("release: only ReserveStream takes it; call Release");
      }
      send(request, unary(call));
    } catch (RuntimeException e) {
      errors.refuse(call, e);
    }
  }

  public void release(ReleaseRequest request, StreamObserver<ReleaseResponse> call) {
    try {
      InputLimits.requireAtMost(request.getIdsCount(), MAX_IDS, "ids");
      request.getIdsList().forEach(id -> InputLimits.requireId("an id", id));
      ledger.release(
          request.getIdsList(),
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

  public StreamObserver<ReserveRequest> stream(ServerCallStreamObserver<ReserveResponse> call) {
    RequestStream stream = new RequestStream(this, call);
    call.disableAutoRequest();
    call.setOnCancelHandler(() -> {});
    call.setOnReadyHandler(stream::proceed);
    return stream;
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

  private void send(ReserveRequest request, Caller<ReserveResponse> caller) {
    InputLimits.requireId("id", request.getId());
    if (request.getRelease()) {
      ledger.release(
          List.of(request.getId()),
          caller.taking((unknown, snapshot) -> response(snapshot).build()));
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
        caller.taking((decision, snapshot) -> toMessage(decision, className, snapshot)));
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

  /**
   * Answers in order, and reads on only while the client does. All before a refused request are
   * answered.
   */
  private static final class RequestStream
      implements StreamObserver<ReserveRequest>, Caller<ReserveResponse> {
    private final ReservationCalls shared;
    private final ServerCallStreamObserver<ReserveResponse> call;
    private int requested;
    private int inFlight;
    private boolean halfClosed;
    private boolean ended;
    private @Nullable RuntimeException refusal;
    private volatile boolean open = true;

    RequestStream(ReservationCalls shared, ServerCallStreamObserver<ReserveResponse> call) {
      this.shared = shared;
      this.call = call;
    }

    @Override
    public synchronized void onNext(ReserveRequest request) {
      requested--;
      if (refusal == null) {
        try {
          shared.send(request, this);
          inFlight++;
        } catch (RuntimeException e) {
          refusal = e;
          proceed();
        }
      }
    }

    @Override
    public synchronized void onCompleted() {
      halfClosed = true;
      proceed();
    }

    @Override
    public synchronized void onError(Throwable cancellation) {
      ended = true;
    }

    @Override
    public synchronized void answer(ReserveResponse response, Snapshot snapshot) {
      inFlight--;
      if (!ended) {
        call.onNext(response);
        proceed();
      }
    }

    @Override
    public synchronized void refuse(RuntimeException cause) {
      if (!ended) {
        ended = true;
        shared.errors.refuse(call, cause);
      }
    }

    @Override
    public void halt() {
      open = false;
    }

    @Override
    public boolean isOpen() {
      return open;
    }

    synchronized void proceed() {
      int room = MAX_IN_FLIGHT - requested - inFlight;
      if (ended) {
        return;
      } else if (refusal != null && inFlight == 0) {
        refuse(refusal);
      } else if (halfClosed && inFlight == 0) {
        ended = true;
        call.onCompleted();
      } else if (refusal == null && room >= MAX_IN_FLIGHT / 4 && call.isReady()) {
        requested += room;
        call.request(room);
      }
    }
  }
}
