package io.altpath.bench.load;

import com.google.common.math.Quantiles;
import io.altpath.bench.load.ClosedLoop.Form;
import io.altpath.bench.load.ClosedLoop.Result;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.HdrHistogram.Histogram;

/**
 * Measures the installed daemon beside the empty service, and prints a row for each comparison. The
 * two take turns, so that a change in the machine's speed meets both. Run it from a built checkout.
 */
public final class DaemonLoad {
  private static final int NODES = 3000;
  private static final int FEW_NODES = 100;
  private static final int PATHS = 5;
  private static final TrafficClass CLASS = TrafficClass.builder().paths(PATHS).build();
  private static final int IN_FLIGHT = 128;
  private static final int ROUNDS = 7;
  private static final Duration TURN = Duration.ofMillis(400);
  private static final Duration WARM_UP = Duration.ofSeconds(10);
  private static final Duration CHURN_TURN = Duration.ofSeconds(2);
  private static final Duration IDLE = Duration.ofSeconds(15);
  private static final String ROW = "%-52s %10s %10s %8s  %s%n";

  private static final List<String> PARTS = List.of("unary", "stream", "idle", "updates", "launch");

  private final Installation installation;
  private final Network network;
  private final Path file;
  private final Workload workload;
  private final Workload fixed;
  private boolean warmForUnary;

  private DaemonLoad(Installation installation) throws IOException {
    Topology topology =
        TopologyMessages.resolve(NetworkGenerator.generate(NODES, 1), new Warnings());
    this.installation = installation;
    this.network = TopologyMessages.toNetwork(topology);
    this.file = installation.write(topology);
    this.workload = Workload.of(network, CLASS, 0);
    this.fixed = workload.withFixedAnswer();
  }

  /** Takes the parts to run, or none for all. */
  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    List<String> parts = args.length == 0 ? PARTS : List.of(args);
    if (!PARTS.containsAll(parts)) {
      System.err.println("bench/run: the parts of daemon are " + String.join(", ", PARTS));
      System.exit(2);
    }
    try (Installation installation = new Installation()) {
      new DaemonLoad(installation).run(parts);
    }
  }

  private void run(List<String> parts) throws Exception {
    System.out.printf(ROW, "WORK", "ALTPATH", "EMPTY", "RATIO", "TARGET");
    try (ServiceProcess daemon = startDaemon()) {
      awaitTables(daemon);
      installation.prepareEmpty(
          daemon, LookupResponse.newBuilder().setPath(workload.typicalPath()).build());
      try (ServiceProcess empty = installation.startEmpty()) {
        if (parts.contains("unary")) {
          lookups(daemon, empty, Form.UNARY, "at least 0.85x");
        }
        if (parts.contains("stream")) {
          lookups(daemon, empty, Form.STREAM, "at least 0.8x");
        }
        if (parts.contains("idle")) {
          idle(daemon, empty);
        }
        if (parts.contains("updates")) {
          updates(daemon, empty);
        }
      }
    }
    if (parts.contains("launch")) {
      launches();
    }
  }

  private void updates(ServiceProcess daemon, ServiceProcess empty) throws Exception {
    churn(daemon, empty);
    row(
        "resident memory after that load, MiB",
        daemon.residentMib(),
        empty.residentMib(),
        "at most 140 MiB");
    installation.endHoldDowns(daemon);
    Failover failover = new Failover(daemon, empty, network, workload);
    row(
        "failure to new path, median us",
        failover.failoversNs.getValueAtPercentile(50) / 1e3,
        failover.emptyNs.getValueAtPercentile(50) / 1e3,
        "at most 3x");
    row(
        "peak resident memory after all that, MiB",
        daemon.peakResidentMib(),
        empty.peakResidentMib(),
        "at most 150 MiB");
  }

  private void lookups(ServiceProcess daemon, ServiceProcess empty, Form form, String target) {
    warmUp(daemon, empty, form, WARM_UP);
    ClosedLoop.run(empty, Workload.BLANK, form, IN_FLIGHT, TURN);
    String name = "lookup, " + form.name().toLowerCase(Locale.ROOT);
    compare(daemon, empty, form, 1, Result::medianMicros)
        .print(name + ", median us", "at most 1.15x");
    compare(daemon, empty, form, IN_FLIGHT, result -> result.perSecond() / 1000)
        .print(name + ", thousands a second", target);
  }

  private void warmUp(ServiceProcess daemon, ServiceProcess empty, Form form, Duration time) {
    ClosedLoop.run(daemon, workload, form, IN_FLIGHT, time);
    ClosedLoop.run(empty, fixed, form, IN_FLIGHT, time);
    warmForUnary |= form == Form.UNARY;
  }

  /** The figures of each round. */
  private record Rounds(List<Double> daemon, List<Double> empty, List<Double> blank) {
    void print(String work, String target) {
      row(work, median(daemon), median(empty), target);
      row("  against answers of no bytes", median(daemon), median(blank), "");
    }
  }

  private Rounds compare(
      ServiceProcess daemon,
      ServiceProcess empty,
      Form form,
      int inFlight,
      ToDoubleFunction<Result> figure) {
    Rounds rounds = new Rounds(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int round = 0; round < ROUNDS; round++) {
      Result own = ClosedLoop.run(daemon, workload, form, inFlight, TURN);
      Result peer = ClosedLoop.run(empty, fixed, form, inFlight, TURN);
      Result blank = ClosedLoop.run(empty, Workload.BLANK, form, inFlight, TURN);
      rounds.daemon().add(figure.applyAsDouble(own));
      rounds.empty().add(figure.applyAsDouble(peer));
      rounds.blank().add(figure.applyAsDouble(blank));
    }
    return rounds;
  }

  private static void idle(ServiceProcess daemon, ServiceProcess empty)
      throws InterruptedException {
    Duration own = daemon.cpuTime();
    Duration peer = empty.cpuTime();
    Thread.sleep(IDLE.toMillis());
    System.out.printf(
        ROW,
        "idle CPU, % of a core",
        figure(100.0 * daemon.cpuTime().minus(own).toMillis() / IDLE.toMillis()),
        figure(100.0 * empty.cpuTime().minus(peer).toMillis() / IDLE.toMillis()),
        "",
        "under 1%");
  }

  private void churn(ServiceProcess daemon, ServiceProcess empty) {
    Histogram own = new Histogram(3);
    Histogram peer = new Histogram(3);
    if (!warmForUnary) {
      warmUp(daemon, empty, Form.UNARY, WARM_UP.dividedBy(2));
    }
    long tables = -tablesComputed(daemon);
    try (UpdateLoad churn = new UpdateLoad(daemon, network)) {
      churn.run(daemon, workload, CHURN_TURN.multipliedBy(3), churn::check);
      for (int round = 0; round < ROUNDS; round++) {
        own.add(churn.run(daemon, workload, CHURN_TURN, churn::check));
        peer.add(churn.run(empty, fixed, CHURN_TURN, Workload.Question::check));
      }
    }
    row(
        "lookup during 1,000 updates a second, p99 us",
        own.getValueAtPercentile(99) / 1e3,
        peer.getValueAtPercentile(99) / 1e3,
        "at most 1.5x");
    System.out.printf(
        "  with %d tables computed or repaired meanwhile%n", tables + tablesComputed(daemon));
  }

  private void launches() throws Exception {
    Topology tiny =
        TopologyMessages.resolve(NetworkGenerator.generate(FEW_NODES, 1), new Warnings());
    Path tinyFile = installation.write(tiny);
    Callable<ServiceProcess> startTiny =
        () -> installation.startDaemon(tinyFile, tiny.getNodes(0).getId(), PATHS);
    Workload tinyWorkload = Workload.of(TopologyMessages.toNetwork(tiny), CLASS, 0);
    List<Double> own = new ArrayList<>();
    List<Double> ownTiny = new ArrayList<>();
    List<Double> peer = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      own.add(launchMs(this::startDaemon, workload.at(round)));
      ownTiny.add(launchMs(startTiny, tinyWorkload.at(round)));
      peer.add(launchMs(installation::startEmpty, fixed.at(round)));
    }
    row("launch to first answer, median ms", median(own), median(peer), "at most 3x");
    row("  with a network of " + FEW_NODES + " nodes", median(ownTiny), median(peer), "");
  }

  private static double launchMs(Callable<ServiceProcess> launch, Workload.Question question)
      throws Exception {
    long startNs = System.nanoTime();
    try (ServiceProcess service = launch.call()) {
      question.check(service.blockingStub().lookup(question.request()));
      return (System.nanoTime() - startNs) / 1e6;
    }
  }

  private ServiceProcess startDaemon() throws IOException, InterruptedException {
    return installation.startDaemon(file, network.node(0).id(), PATHS);
  }

  private static void awaitTables(ServiceProcess daemon) throws InterruptedException {
    while (tablesComputed(daemon) == 0) {
      Thread.sleep(10);
    }
  }

  private static long tablesComputed(ServiceProcess daemon) {
    StatusRequest request = StatusRequest.getDefaultInstance();
    return daemon.blockingStub().status(request).getCounters().getRecomputes();
  }

  private static double median(List<Double> values) {
    return Quantiles.median().compute(values);
  }

  private static void row(String work, double own, double peer, String target) {
    System.out.printf(ROW, work, figure(own), figure(peer), "%.2fx".formatted(own / peer), target);
  }

  private static String figure(double value) {
    return "%.1f".formatted(value);
  }
}
