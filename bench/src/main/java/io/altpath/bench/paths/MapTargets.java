package io.altpath.bench.paths;

import static io.altpath.bench.paths.RouteCheck.require;

import com.google.errorprone.annotations.FormatMethod;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Hysteresis;
import io.altpath.route.Route;
import io.altpath.search.table.SourceRoutes;
import io.altpath.search.table.TableSolver;
import io.altpath.solver.Solver;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * Prints what tables, repairs and single pairs cost on real maps, by the thread's CPU time and in
 * runs of {@link PlainDijkstra}. An argument names the folder of the maps.
 */
public final class MapTargets {
  static final List<String> MAPS =
      List.of("rf1239.graph", "Kdl.graphml", "caida-7018.json", "world.json");
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private static final int SOURCES = 15;
  private static final int FAILURES_PER_SOURCE = 7;
  private static final int PAIRS = 1001;
  private static final long MIN_TIMED_NS = 20_000_000;
  private static final long FIRST_WARM_UP_NS = 5_000_000_000L;
  private static final long WARM_UP_NS = 400_000_000;

  private final Network network;
  private final MapClass mapClass;
  private final PlainDijkstra dijkstra;
  private final Random random = new Random(1);

  private MapTargets(Network map, MapClass mapClass) {
    this.mapClass = mapClass;
    network = mapClass.prepare(map, random);
    dijkstra = new PlainDijkstra(network);
  }

  public static void main(String[] args) throws IOException {
    System.out.println(
        "| Map | Class | Table, median | Worst | In Dijkstra runs, median | Worst | Target"
            + " | Repair, median | Worst | Routes redone, median | Restoration, median |\n"
            + "|---".repeat(11)
            + "|");
    StringBuilder pairs = new StringBuilder();
    long warmUpNs = FIRST_WARM_UP_NS;
    for (String name : MAPS) {
      Optional<Path> file =
          args.length == 0 ? Optional.empty() : SolverTargets.find(Path.of(args[0]), name);
      if (file.isEmpty()) {
        System.out.println("| " + name + " | skipped: give a folder that holds it |");
        continue;
      }
      ReadOptions options = new ReadOptions(null, 1.0, null);
      Network map = TopologyMessages.toNetwork(TopologyFile.read(file.get(), options).topology());
      for (MapClass mapClass : MapClass.values()) {
        MapTargets row = new MapTargets(map, mapClass);
        row.warmUp(warmUpNs);
        warmUpNs = WARM_UP_NS;
        System.out.println("| " + name + " | " + mapClass.title + row.tables() + row.repairs());
      }
      pairs.append("| " + name + new MapTargets(map, MapClass.PLAIN).pairs() + "\n");
    }
    System.out.print("\n| Map | Cold pair | Dijkstra | Ratio |\n|---|---|---|---|\n" + pairs);
  }

  /** Has random numbers of its own, so that the machine's speed does not choose the sources. */
  private void warmUp(long durationNs) {
    Random own = new Random(2);
    for (long end = cpuNs() + durationNs; cpuNs() < end; ) {
      int source = own.nextInt(network.nodes().size());
      TrafficClass trafficClass = mapClass.at(source, dijkstra);
      new Solver().routes(network, trafficClass, source);
      TableSolver solver = new TableSolver(trafficClass, () -> false);
      SourceRoutes table = solver.compute(network, source, Hysteresis.NONE);
      for (int i = 0; i < 4 * FAILURES_PER_SOURCE && cpuNs() < end; i++) {
        table = repair(solver, repair(solver, table, withFailure(own)), network);
      }
    }
  }

  /** Each table has a new solver, so it includes compiling the graph. */
  private String tables() {
    double[] times = new double[SOURCES];
    double[] runs = new double[SOURCES];
    for (int i = 0; i < SOURCES; i++) {
      int source = random.nextInt(network.nodes().size());
      TrafficClass trafficClass = mapClass.at(source, dijkstra);
      times[i] =
          meanNs(
              () -> {
                List<Route> table = new Solver().routes(network, trafficClass, source);
                require(table.stream().noneMatch(Route::truncated), "a table is truncated");
              });
      runs[i] = times[i] / meanNs(() -> dijkstra.run(source));
    }
    int target = mapClass == MapClass.BOUNDED ? 3000 : 600;
    return format(
        " | %.1f ms | %.1f ms | %,.0f | %,.0f | %,d%s",
        median(times) / 1e6,
        max(times) / 1e6,
        median(runs),
        max(runs),
        target,
        max(runs) <= target ? "" : ", missed");
  }

  /** Fails a link and restores it, in turns. Each is a share of the same solver's whole table. */
  private String repairs() {
    double[] failures = new double[SOURCES * FAILURES_PER_SOURCE];
    double[] restorations = new double[failures.length];
    double[] redone = new double[failures.length];
    for (int i = 0; i < failures.length; ) {
      int source = random.nextInt(network.nodes().size());
      TableSolver solver = new TableSolver(mapClass.at(source, dijkstra), () -> false);
      SourceRoutes table = solver.compute(network, source, Hysteresis.NONE);
      double wholeNs = meanNs(() -> solver.compute(network, source, Hysteresis.NONE));
      SourceRoutes repaired = table;
      for (int end = i + FAILURES_PER_SOURCE; i < end; i++) {
        Network failed = withFailure(random);
        long start = cpuNs();
        repaired = repair(solver, table, failed);
        long middle = cpuNs();
        table = repair(solver, repaired, network);
        restorations[i] = (cpuNs() - middle) / wholeNs;
        failures[i] = (middle - start) / wholeNs;
        redone[i] = 100.0 * repaired.computedCount() / (network.nodes().size() - 1);
      }
      confirm(repaired);
    }
    return format(
        " | 1/%.0f%s | %.2f | %.1f%% | %.2f |",
        1 / median(failures),
        median(failures) <= 1.0 / 30 ? "" : ", missed",
        max(failures),
        median(redone),
        median(restorations));
  }

  /** Five paths by delay alone and no backups, with only the compiled graph kept between pairs. */
  private String pairs() {
    TrafficClass trafficClass = mapClass.at(0, dijkstra).toBuilder().protect(Set.of()).build();
    Solver solver = new Solver();
    double[] ours = new double[PAIRS];
    double[] theirs = new double[PAIRS];
    int nodes = network.nodes().size();
    for (int i = 0; i < 2 * PAIRS; i++) {
      int source = random.nextInt(nodes);
      int target = (source + 1 + random.nextInt(nodes - 1)) % nodes;
      long start = cpuNs();
      long least = dijkstra.run(source)[target];
      long middle = cpuNs();
      List<io.altpath.route.Path> paths =
          solver.route(network, trafficClass, source, target).paths();
      ours[i % PAIRS] = (double) (cpuNs() - middle);
      theirs[i % PAIRS] = (double) (middle - start);
      require(
          least == (paths.isEmpty() ? Long.MAX_VALUE : paths.get(0).delayNs()),
          "Dijkstra finds another delay");
    }
    return format(
        " | %.0f µs | %.0f µs | %.2f× |",
        median(ours) / 1e3, median(theirs) / 1e3, median(ours) / median(theirs));
  }

  private Network withFailure(Random from) {
    Link link = network.link(from.nextInt(network.links().size()));
    return network.withLinks(List.of(link.withDown(true)));
  }

  private static SourceRoutes repair(TableSolver solver, SourceRoutes table, Network now) {
    return solver.repair(table, now, table.source(), Hysteresis.NONE);
  }

  private static void confirm(SourceRoutes repaired) {
    TrafficClass trafficClass = repaired.trafficClass();
    SourceRoutes whole =
        new TableSolver(trafficClass, () -> false)
            .recompute(repaired, repaired.network(), repaired.source(), Hysteresis.NONE);
    for (Route route : whole.routes()) {
      require(
          costs(route, trafficClass)
              .equals(costs(repaired.route(route.destination()), trafficClass)),
          "a repaired table differs from a whole one");
    }
  }

  private static List<Long> costs(Route route, TrafficClass trafficClass) {
    return route.paths().stream().map(path -> path.costUnits(trafficClass.cost())).toList();
  }

  private static double meanNs(Runnable work) {
    long start = cpuNs();
    long elapsed = 0;
    int count = 0;
    for (; elapsed < MIN_TIMED_NS; count++) {
      work.run();
      elapsed = cpuNs() - start;
    }
    return (double) elapsed / count;
  }

  static long cpuNs() {
    return THREADS.getCurrentThreadCpuTime();
  }

  static double median(double[] values) {
    return DoubleStream.of(values).sorted().toArray()[values.length / 2];
  }

  private static double max(double[] values) {
    return DoubleStream.of(values).max().orElseThrow();
  }

  @FormatMethod
  static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
