package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.util.JsonFormat;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.Demand;
import io.altpath.v1.PlanRequest;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.Simulation;
import io.altpath.v1.TrafficMatrix;
import io.grpc.stub.StreamObserver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sends calls through the API in the order of their times, which is all that blocking depends on.
 */
@Timeout(300)
class PoissonCallsTest {
  private static final String NETWORK = "../config/planning/six-a.topology.json";
  private static final int CALLS = 60_000;
  private static final int WARM_UP = 2000;

  private record Departure(double time, String id) {}

  @TempDir Path directory;

  @Test
  void callsAreBlockedAsTheSimulatorPredictsForTheSamePlan() throws Exception {
    // The ledger books each direction by itself, and a heavier load gives blocking enough to
    // compare.
    TrafficMatrix.Builder matrix = TrafficMatrix.newBuilder();
    JsonFormat.parser()
        .merge(Files.readString(Path.of("../config/planning/six-a.traffic.json")), matrix);
    matrix
        .clearSharedCapacity()
        .getDemandsBuilderList()
        .forEach(demand -> demand.setErlangs(1.4 * demand.getErlangs()));
    Path traffic =
        Files.writeString(directory.resolve("traffic.json"), JsonFormat.printer().print(matrix));
    String toml =
        "listen = 'unix:%s'\nperiod = '1h'\nplanning = {traffic = '%s', time_limit = '200ms'}"
            .formatted(directory.resolve("socket"), traffic);
    try (Daemon daemon =
            Daemon.start(
                Configuration.of(
                    TopologyFile.read(Path.of(NETWORK), ReadOptions.NONE).topology(), toml));
        DaemonClient client = new DaemonClient(daemon.address(), null, Duration.ofMinutes(4))) {
      Path plan =
          Files.writeString(
              directory.resolve("plan.json"), JsonFormat.printer().print(awaitPlan(client)));
      var predicted =
          Run.of(
                  "simulate --json --routing plan --replications 10 --calls %d --topology %s --traffic %s --plan %s"
                      .formatted(CALLS, NETWORK, traffic, plan))
              .exits(0)
              .json(Simulation.newBuilder())
              .getRoutings(0)
              .getServices(0)
              .getMeanBlocking();
      double blocking = blocking(client, matrix.getDemandsList());
      System.out.printf(
          "blocking %.4f, simulated %.4f +- %.4f%n",
          blocking, predicted.getMean(), predicted.getMargin());
      assertTrue(predicted.getMean() > 0.05);
      // This is one run where the margin is of ten, and the plan differs from one time to the next.
      assertEquals(predicted.getMean(), blocking, Math.max(0.015, 6 * predicted.getMargin()));
    }
  }

  private static RoutePlan awaitPlan(DaemonClient client) throws InterruptedException {
    while (true) {
      PlanResponse.Builder whole = PlanResponse.newBuilder();
      client.stream(stub -> stub.plan(PlanRequest.getDefaultInstance()))
          .forEachRemaining(whole::mergeFrom);
      if (whole.hasPlan()) {
        return whole.getPlan();
      }
      Thread.sleep(20);
    }
  }

  private static double blocking(DaemonClient client, List<Demand> demands) {
    AtomicInteger blocked = new AtomicInteger();
    AtomicInteger answered = new AtomicInteger();
    CompletableFuture<Void> ended = new CompletableFuture<>();
    StreamObserver<ReserveResponse> answers =
        new StreamObserver<>() {
          @Override
          public void onNext(ReserveResponse answer) {
            if ((answer.hasPath() || answer.hasNoPath())
                && answered.incrementAndGet() > WARM_UP
                && answer.hasNoPath()) {
              blocked.incrementAndGet();
            }
          }

          @Override
          public void onError(Throwable cause) {
            ended.completeExceptionally(cause);
          }

          @Override
          public void onCompleted() {
            ended.complete(null);
          }
        };
    StreamObserver<ReserveRequest> stream =
        client.call(stub -> AltpathGrpc.newStub(stub.getChannel()).reserveStream(answers));
    Random random = new Random(1);
    double erlangs = demands.stream().mapToDouble(Demand::getErlangs).sum();
    PriorityQueue<Departure> departures =
        new PriorityQueue<>(Comparator.comparingDouble(Departure::time));
    double now = 0;
    for (int call = 0; call < WARM_UP + CALLS; call++) {
      now -= Math.log(random.nextDouble()) / erlangs;
      while (!departures.isEmpty() && departures.peek().time < now) {
        stream.onNext(
            ReserveRequest.newBuilder().setId(departures.remove().id).setRelease(true).build());
      }
      Demand demand = pick(demands, erlangs * random.nextDouble());
      stream.onNext(
          ReserveRequest.newBuilder()
              .setId("c" + call)
              .setFrom(demand.getFrom())
              .setTo(demand.getTo())
              .setService("voice")
              .setBandwidthMbps(0.064)
              .build());
      departures.add(new Departure(now - Math.log(random.nextDouble()), "c" + call));
    }
    stream.onCompleted();
    ended.join();
    return blocked.get() / (double) CALLS;
  }

  private static Demand pick(List<Demand> demands, double erlangs) {
    double left = erlangs;
    for (Demand demand : demands) {
      left -= demand.getErlangs();
      if (left < 0) {
        return demand;
      }
    }
    return demands.get(0);
  }
}
