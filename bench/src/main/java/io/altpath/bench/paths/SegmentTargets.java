package io.altpath.bench.paths;

import io.altpath.daemon.analysis.generate.GeneratedSids;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.SegmentViews;
import io.altpath.daemon.linkstate.SegmentViews.DataPlane;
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
import java.util.function.Supplier;

/**
 * Prints what a table costs under a limit on segments, as a multiple of the same table without, by
 * the thread's CPU time. An argument names the folder of the maps, whose own metrics are the IGP's.
 * A warm table follows other sources' on the same view of the IGP. A cold one has a new view.
 */
public final class SegmentTargets {
  private static final int SOURCES = 5;
  private static final int WARM_UP_ROUTES = 12_000;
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
      LinkState state =
          withSids(TopologyFile.read(file.get(), new ReadOptions(null, 1.0, null)).topology());
      for (MapClass mapClass : List.of(MapClass.DELAY, MapClass.LOADED)) {
        Network network = mapClass.prepare(state.network(), new Random(1));
        System.out.println(
            "| "
                + name
                + " | "
                + mapClass.title
                + row(state, network, mapClass.at(0, new PlainDijkstra(network))));
      }
    }
    Network large = withSids(NetworkGenerator.generate(LARGE, 1)).network();
    System.out.println(
        MapTargets.format(
            "%nOne cold table at %,d nodes takes %.1f s under a limit of 3, and %.1f s without.",
            LARGE,
            tableNs(new Solver(), large, Problem.PROTECTED.toBuilder().maxSegments(3).build(), 0)
                / 1e9,
            tableNs(new Solver(), large, Problem.PROTECTED, 0) / 1e9));
  }

  private static String row(LinkState state, Network network, TrafficClass unlimited) {
    Supplier<Network> warm = () -> network;
    Supplier<Network> cold =
        () -> network.withSegmentView(SegmentViews.collect(state, DataPlane.MPLS).build());
    double[] without = times(warmedUp(network, unlimited), warm, unlimited);
    StringBuilder row =
        new StringBuilder(MapTargets.format(" | %.1f ms", MapTargets.median(without) / 1e6));
    for (int limit : new int[] {3, 5}) {
      TrafficClass limited = unlimited.toBuilder().maxSegments(limit).build();
      Solver solver = warmedUp(network, limited);
      for (Supplier<Network> each : List.of(warm, cold)) {
        double[] ratios = times(solver, each, limited);
        Arrays.setAll(ratios, i -> ratios[i] / without[i]);
        double ratio = MapTargets.median(ratios);
        row.append(MapTargets.format(" | %.1f×%s", ratio, ratio <= TARGET ? "" : ", missed"));
      }
    }
    return row + " |";
  }

  private static Solver warmedUp(Network network, TrafficClass trafficClass) {
    int nodes = network.nodes().size();
    Solver solver = new Solver();
    new Random(2)
        .ints(WARM_UP_ROUTES / nodes, 0, nodes)
        .forEach(source -> tableNs(solver, network, trafficClass, source));
    return solver;
  }

  private static double[] times(
      Solver solver, Supplier<Network> networks, TrafficClass trafficClass) {
    return new Random(1)
        .ints(SOURCES, 0, networks.get().nodes().size())
        .mapToDouble(source -> tableNs(solver, networks.get(), trafficClass, source))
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

  private static LinkState withSids(Topology topology) {
    return LinkState.of(TopologyMessages.toRecord(GeneratedSids.addTo(topology)));
  }
}
