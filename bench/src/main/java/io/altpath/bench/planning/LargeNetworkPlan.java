package io.altpath.bench.planning;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.files.traffic.ScenarioFiles;
import io.altpath.daemon.files.traffic.TrafficOptions;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.planning.heuristics.PlanLimits;
import io.altpath.planning.heuristics.PlanMethod;
import io.altpath.planning.heuristics.Planner;
import io.altpath.planning.simulation.Simulator;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Loads a network of one service until shortest paths block a given share, searches for 10 s, and
 * sets both plans beside the multicommodity bound and a simulation. Arguments: TOPOLOGY BLOCKING
 * [TRAFFIC]. With no traffic file it uses {@link GravityTraffic}.
 */
public final class LargeNetworkPlan {
  private static final long TIME_LIMIT_NS = TimeUnit.SECONDS.toNanos(10);

  private LargeNetworkPlan() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    if (args.length < 2) {
      System.err.println("arguments: TOPOLOGY BLOCKING [TRAFFIC]");
      System.exit(2);
    }
    Topology topology = TopologyFile.read(Path.of(args[0]), ReadOptions.NONE).topology();
    Scenario given =
        args.length > 2
            ? ScenarioFiles.read(
                topology, TextFile.of(Path.of(args[2])), TrafficOptions.NONE, null, new Warnings())
            : GravityTraffic.on(TopologyMessages.toNetwork(topology));
    double load = loadFor(given, Double.parseDouble(args[1]));
    Scenario scenario = given.times(load);
    long startNs = System.nanoTime();
    Planner planner = scenario.planner(PlanLimits.NONE);
    Planner.Outcome found =
        planner.run(PlanMethod.SEARCH, 1, steps -> System.nanoTime() - startNs > TIME_LIMIT_NS);
    long searchedNs = System.nanoTime();
    double bound = planner.qosRevenueBound(() -> false).orElseThrow();
    PaperComparison.heading(
        "%d nodes, %d demands, load %.3f, a heap of %d MB: %d steps in %.1f s; a bound of %.0f, of %.0f offered, in %.1f s"
            .formatted(
                scenario.network().nodes().size(),
                scenario.demands(),
                load,
                Runtime.getRuntime().maxMemory() >> 20,
                found.steps(),
                (searchedNs - startNs) / 1e9,
                bound,
                found.figures().offeredErlangs(0) * scenario.serviceOf(0).revenue(),
                (System.nanoTime() - searchedNs) / 1e9),
        "Plan|Revenue|Below the bound|Mean blocking|Worst blocking|Mean hops of first paths|Mean blocking in simulation");
    row("start", scenario, planner.start(), bound);
    row("search", scenario, found, bound);
  }

  /** Bisects on the logarithm of the load. */
  private static double loadFor(Scenario scenario, double blocking) {
    double low = 1e-3;
    double high = 1e3;
    while (high > 1.001 * low) {
      double middle = Math.sqrt(low * high);
      Planner planner = scenario.times(middle).planner(PlanLimits.NONE);
      if (planner.start().figures().meanBlocking(0) < blocking) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static void row(String name, Scenario scenario, Planner.Outcome outcome, double bound) {
    Simulator simulator = new Simulator(scenario.network(), scenario.traffic());
    var runs = new Simulator.Runs(10, simulator.defaultCalls(), 1, () -> {});
    PaperComparison.row(
        name,
        "%.0f".formatted(outcome.figures().qosRevenue()),
        "%.2f%%".formatted(100 * (1 - outcome.figures().qosRevenue() / bound)),
        "%.4f".formatted(outcome.figures().meanBlocking(0)),
        "%.4f".formatted(outcome.figures().worstBlocking(0)),
        "%.2f"
            .formatted(
                IntStream.range(0, scenario.demands())
                    .map(d -> outcome.plan().first(d).length)
                    .average()
                    .orElseThrow()),
        PaperComparison.meanBlocking(simulator.planned(outcome.plan(), runs)));
  }
}
