package io.altpath.bench.paths;

import io.altpath.daemon.analysis.generate.GeneratedSids;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * Prints what a table costs under a limit on segments, as a multiple of the same table without, by
 * the thread's CPU time. An argument names the folder of the maps, whose own metrics are the IGP's.
 */
public final class SegmentTargets {
  private static final int SOURCES = 5;
  private static final int WARM_UP_TABLES = 3;
  private static final int LARGE = 30_000;
  private static final double TARGET = 3;

  private SegmentTargets() {}

  public static void main(String[] args) throws IOException {
    System.out.println(
        "| Map | Class | Without | Limit 3, warm | Cold | Limit 5, warm | Cold |\n"
            + "|---".repeat(7)
            + "|");
    for (String name : MapTargets.MAPS) {
      Optional<Path> file =
          args.length == 0 ? Optional.empty() : SolverTargets.find(Path.of(args[0]), name);
      if (file.isEmpty()) {
        System.out.println("| " + name + " | skipped: give a folder that holds it |");
        continue;
      }
      Network map =
          withSids(TopologyFile.read(file.get(), new ReadOptions(null, 1.0, null)).topology());
      for (MapClass mapClass : List.of(MapClass.DELAY, MapClass.LOADED)) {
        Network network = mapClass.prepare(map, new Random(1));
        System.out.println(
            "| "
                + name
                + " | "
                + mapClass.title
                + row(network, mapClass.at(0, new PlainDijkstra(network))));
      }
    }
    Network large = withSids(NetworkGenerator.generate(LARGE, 1));
    System.out.println(
        MapTargets.format(
            "%nOne cold table at %,d nodes takes %.1f s under a limit of 3, and %.1f s without.",
            LARGE,
            tableNs(new Solver(), large, Problem.PROTECTED.toBuilder().maxSegments(3).build(), 0)
                / 1e9,
            tableNs(new Solver(), large, Problem.PROTECTED, 0) / 1e9));
  }

  private static String row(Network network, TrafficClass unlimited) {
    double[] without = times(network, unlimited, true);
    StringBuilder row =
        new StringBuilder(MapTargets.format(" | %.1f ms", MapTargets.median(without) / 1e6));
    for (int limit : new int[] {3, 5}) {
      for (boolean warm : new boolean[] {true, false}) {
        double[] ratios = times(network, unlimited.toBuilder().maxSegments(limit).build(), warm);
        Arrays.setAll(ratios, i -> ratios[i] / without[i]);
        double ratio = MapTargets.median(ratios);
        row.append(MapTargets.format(" | %.1f×%s", ratio, ratio <= TARGET ? "" : ", missed"));
      }
    }
    return row + " |";
  }

  /** A warm solver has computed other sources' tables on the same view. A cold one is new. */
  private static double[] times(Network network, TrafficClass trafficClass, boolean warm) {
    int nodes = network.nodes().size();
    Solver kept = new Solver();
    new Random(2)
        .ints(warm ? WARM_UP_TABLES * Math.max(1, 4000 / nodes) : 0, 0, nodes)
        .forEach(source -> tableNs(kept, network, trafficClass, source));
    return new Random(1)
        .ints(SOURCES, 0, nodes)
        .mapToDouble(source -> tableNs(warm ? kept : new Solver(), network, trafficClass, source))
        .toArray();
  }

  private static double tableNs(
      Solver solver, Network network, TrafficClass trafficClass, int source) {
    long start = MapTargets.cpuNs();
    List<Route> table = solver.routes(network, trafficClass, source);
    long elapsed = MapTargets.cpuNs() - start;
    long truncated = table.stream().filter(Route::truncated).count();
    if (truncated > 0) {
      System.out.println(
          "(" + truncated + " routes from " + network.nodeId(source) + " are truncated)");
    }
    return (double) elapsed;
  }

  private static Network withSids(Topology topology) {
    return LinkState.of(TopologyMessages.toRecord(GeneratedSids.addTo(topology))).network();
  }
}
