package io.altpath.bench.load;

import com.google.common.collect.Streams;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.LinkChange;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.ReleaseRequest;
import io.altpath.v1.ReservationsRequest;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.grpc.stub.StreamObserver;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measures reservations over a stream, with the journal on, beside lookups in the same daemon. */
public final class CallLoad {
  private static final int NODES = 3000;
  private static final int PATHS = 5;
  private static final int IN_FLIGHT = 128;
  private static final int HELD = 100_000;
  private static final int ROUNDS = 5;
  private static final int REMOVALS = 3;
  private static final int BURST = 1000;
  private static final int WARM_UPS = 2;

  /** Small enough that the source's own links have room for all. */
  private static final double MBPS = 1e-4;

  private final ServiceProcess daemon;
  private final Workload workload;

  private CallLoad(ServiceProcess daemon, Workload workload) {
    this.daemon = daemon;
    this.workload = workload;
  }

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    Topology topology =
        TopologyMessages.resolve(NetworkGenerator.generate(NODES, 1), new Warnings());
    Network network = TopologyMessages.toNetwork(topology);
    Workload workload = Workload.of(network, TrafficClass.builder().paths(PATHS).build(), 0);
    try (Installation installation = new Installation();
        ServiceProcess daemon =
            installation.startDaemon(installation.write(topology), network.nodeId(0), PATHS)) {
      new CallLoad(daemon, workload).run();
    }
  }

  private void run() {
    // A call released in the round that reserved it would change no link.
    IntFunction<ReserveRequest.Builder> churn =
        index ->
            call(index / (2 * BURST) * BURST + index % BURST).setRelease(index / BURST % 2 == 1);
    // The compiler takes a core for the first seconds, which would flatter what is measured later.
    for (int i = 0; i < WARM_UPS; i++) {
      median(this::lookupsPerSecond);
      median(() -> perSecond(HELD / 2, churn));
    }
    double calls = median(() -> perSecond(HELD / 2, churn));
    double lookups = median(this::lookupsPerSecond);
    System.out.printf(
        "%-44s %9.0f/s %5.2f of lookups; target 0.33%n",
        "Reserving and releasing", calls, calls / lookups);
    perSecond(HELD, this::call);
    double loaded = median(this::lookupsPerSecond);
    System.out.printf(
        "%-44s %9.0f/s %5.2f of none held; target 1%n",
        "Lookups with 100,000 held", loaded, loaded / lookups);
    // A call's second link, since a large part of all calls shares each first one.
    for (int index = 0; index < ROUNDS; index++) {
      String link = secondLink(index);
      settle("failed", link, down(link, true));
      daemon.blockingStub().update(down(link, false));
    }
    // A feed withdraws a link that fails, which gives the others new indices.
    for (int index = ROUNDS; index < ROUNDS + REMOVALS; index++) {
      String link = secondLink(index);
      settle("removed", link, UpdateRequest.newBuilder().addRemoveLinks(link).build());
    }
  }

  private String secondLink(int index) {
    return workload
        .at(index)
        .expected()
        .getLinks(Math.min(1, workload.at(index).expected().getHops() - 1));
  }

  private void settle(String how, String link, UpdateRequest failure) {
    long before = callsOn(link);
    long startNs = System.nanoTime();
    daemon.blockingStub().update(failure);
    // The update is answered first. A request to the ledger waits until all calls are settled.
    daemon.blockingStub().release(ReleaseRequest.getDefaultInstance());
    double ms = (System.nanoTime() - startNs) / 1e6;
    if (callsOn(link) != 0) {
      throw new IllegalStateException("calls are left on " + link);
    }
    System.out.printf(
        "%-44s %9.1f ms; target 100%n", "Settling a " + how + " link's " + before + " calls", ms);
  }

  private static UpdateRequest down(String link, boolean down) {
    return UpdateRequest.newBuilder()
        .addLinkChanges(LinkChange.newBuilder().setId(link).setDown(down))
        .build();
  }

  private long callsOn(String link) {
    return Streams.stream(
            daemon.blockingStub().reservations(ReservationsRequest.getDefaultInstance()))
        .flatMap(part -> part.getReservationsList().stream())
        .filter(each -> each.getPath().getLinksList().contains(link))
        .count();
  }

  private ReserveRequest.Builder call(int index) {
    return ReserveRequest.newBuilder()
        .setId("call" + index)
        .setTo(workload.at(index).request().getTo())
        .setBandwidthMbps(MBPS);
  }

  /** Bookings change a path's cost, so these answers are only checked for having a path. */
  private double lookupsPerSecond() {
    return perSecond(
        HELD,
        daemon.stub()::lookupStream,
        index -> workload.at(index).request(),
        LookupResponse::hasPath);
  }

  private double perSecond(int count, IntFunction<ReserveRequest.Builder> requests) {
    return perSecond(
        count,
        daemon.stub()::reserveStream,
        index -> requests.apply(index).build(),
        (ReserveResponse answer) -> !answer.hasNoPath());
  }

  private static <Q, R> double perSecond(
      int count,
      Function<StreamObserver<R>, StreamObserver<Q>> open,
      IntFunction<Q> requests,
      Predicate<R> isRight) {
    CompletableFuture<Long> endNs = new CompletableFuture<>();
    AtomicReference<StreamObserver<Q>> stream = new AtomicReference<>();
    AtomicInteger answered = new AtomicInteger();
    stream.set(
        open.apply(
            new Replies<>(
                endNs,
                answer -> {
                  int next = answered.getAndIncrement() + IN_FLIGHT;
                  if (!isRight.test(answer)) {
                    throw new IllegalStateException("wrong answer: " + answer);
                  } else if (next < count) {
                    Objects.requireNonNull(stream.get()).onNext(requests.apply(next));
                  } else if (answered.get() == count) {
                    Objects.requireNonNull(stream.get()).onCompleted();
                    endNs.complete(System.nanoTime());
                  }
                })));
    long startNs = System.nanoTime();
    ServiceProcess.LOOP.execute(
        () ->
            IntStream.range(0, IN_FLIGHT)
                .mapToObj(requests)
                .forEach(Objects.requireNonNull(stream.get())::onNext));
    return count * 1e9 / (endNs.orTimeout(2, TimeUnit.MINUTES).join() - startNs);
  }

  /** As many rounds again come first, to warm up. */
  private static double median(DoubleSupplier round) {
    return DoubleStream.generate(round).skip(ROUNDS).limit(ROUNDS).sorted().toArray()[ROUNDS / 2];
  }
}
