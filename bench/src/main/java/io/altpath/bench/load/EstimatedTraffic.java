package io.altpath.bench.load;

import com.google.protobuf.util.JsonFormat;
import io.altpath.v1.Demand;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.TrafficMatrix;
import io.altpath.v1.TrafficRequest;
import io.grpc.stub.StreamObserver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Offers the same Poisson calls on network A to a daemon that estimates the traffic, and to daemons
 * that are told it. Halfway, the pairs of nodes swap their loads.
 */
public final class EstimatedTraffic {
  private static final Path NETWORK = Path.of("config/planning/six-a.topology.json");
  private static final Path TRAFFIC = Path.of("config/planning/six-a.traffic.json");

  /** The ledger books each direction by itself, so it takes more load to block calls. */
  private static final double LOAD = 1.4;

  private static final double HOLDING_S = 0.2;
  private static final double SETTLING_S = 8;
  private static final double COUNTED_S = 16;

  /** What a daemon knows of the traffic. */
  private enum Knowledge {
    TRUE_MATRIX,
    ESTIMATE,
    FIRST_MATRIX_ONLY
  }

  private record Departure(double timeS, String id) {}

  private final Random random = new Random(1);
  private final PriorityQueue<Departure> departures =
      new PriorityQueue<>(Comparator.comparingDouble(Departure::timeS));
  private final BlockingQueue<Boolean> blocked = new LinkedBlockingQueue<>();
  private final CompletableFuture<Void> failure = new CompletableFuture<>();
  private final StreamObserver<ReserveRequest> stream;
  private final long startNs = System.nanoTime();
  private double nowS;
  private int calls;

  private EstimatedTraffic(ServiceProcess daemon) {
    stream =
        daemon
            .stub()
            .reserveStream(
                new Replies<>(
                    failure,
                    answer -> {
                      if (answer.hasPath() || answer.hasNoPath()) {
                        blocked.add(answer.hasNoPath());
                      }
                    }));
  }

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    TrafficMatrix.Builder matrix = TrafficMatrix.newBuilder();
    JsonFormat.parser().merge(Files.readString(TRAFFIC), matrix);
    matrix.clearSharedCapacity();
    List<Double> erlangs =
        new ArrayList<>(matrix.getDemandsList().stream().map(Demand::getErlangs).toList());
    TrafficMatrix first = withLoads(matrix, erlangs);
    Collections.shuffle(erlangs, new Random(1));
    TrafficMatrix second = withLoads(matrix, erlangs);

    System.out.printf("%-20s %9s %14s%n", "Blocking, knowing", "at first", "after the swap");
    try (Installation installation = new Installation()) {
      for (Knowledge knowledge : Knowledge.values()) {
        installation.configure(
            "period = '1s'\nplanning.estimate = " + (knowledge == Knowledge.ESTIMATE));
        try (ServiceProcess daemon = installation.startDaemon(NETWORK, "1", 5)) {
          EstimatedTraffic callers = new EstimatedTraffic(daemon);
          tell(daemon, first, knowledge != Knowledge.ESTIMATE);
          double before = callers.blocking(first);
          tell(daemon, second, knowledge == Knowledge.TRUE_MATRIX);
          double after = callers.blocking(second);
          System.out.printf(
              "%-20s %9.4f %14.4f%n",
              knowledge.name().toLowerCase(Locale.ROOT).replace('_', ' '), before, after);
        }
      }
    }
  }

  private static TrafficMatrix withLoads(TrafficMatrix.Builder matrix, List<Double> erlangs) {
    for (int i = 0; i < erlangs.size(); i++) {
      matrix.getDemandsBuilder(i).setErlangs(LOAD * erlangs.get(i));
    }
    return matrix.build();
  }

  private static void tell(ServiceProcess daemon, TrafficMatrix matrix, boolean wanted) {
    if (wanted) {
      daemon.blockingStub().traffic(TrafficRequest.newBuilder().setTraffic(matrix).build());
    }
  }

  private double blocking(TrafficMatrix matrix) throws InterruptedException {
    offer(matrix.getDemandsList(), SETTLING_S);
    return offer(matrix.getDemandsList(), COUNTED_S);
  }

  /** Sends calls at their times, since an estimate needs the clock, and returns their blocking. */
  private double offer(List<Demand> demands, double seconds) throws InterruptedException {
    double erlangs = demands.stream().mapToDouble(Demand::getErlangs).sum();
    int offered = 0;
    for (double endS = nowS + seconds; nowS < endS; offered++) {
      nowS += exponential(HOLDING_S / erlangs);
      LockSupport.parkNanos(startNs + (long) (nowS * 1e9) - System.nanoTime());
      while (!departures.isEmpty() && departures.element().timeS < nowS) {
        stream.onNext(
            ReserveRequest.newBuilder().setId(departures.remove().id).setRelease(true).build());
      }
      Demand demand = pick(demands, erlangs * random.nextDouble());
      String id = "call" + calls++;
      stream.onNext(
          ReserveRequest.newBuilder()
              .setId(id)
              .setFrom(demand.getFrom())
              .setTo(demand.getTo())
              .setService(demand.getService())
              .setBandwidthMbps(0.064)
              .build());
      departures.add(new Departure(nowS + exponential(HOLDING_S), id));
    }
    int lost = 0;
    for (int answered = 0; answered < offered; answered++) {
      Boolean answer = blocked.poll(30, TimeUnit.SECONDS);
      if (answer == null) {
        failure.getNow(null);
        throw new IllegalStateException("a call got no answer");
      }
      lost += answer ? 1 : 0;
    }
    return lost / (double) offered;
  }

  private double exponential(double mean) {
    return mean * random.nextExponential();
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
