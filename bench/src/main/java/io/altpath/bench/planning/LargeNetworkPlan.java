package io.altpath.bench.planning;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.files.traffic.ScenarioFiles;
import io.altpath.daemon.files.traffic.TrafficOptions;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.planning.heuristics.PlanLimits;
import io.altpath.planning.heuristics.PlanMethod;
import io.altpath.planning.heuristics.Planner;
import io.altpath.planning.simulation.Simulator;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Loads a network of one service until shortest paths block a given share, searches for up to a
 * minute, and simulates both plans. Arguments: TOPOLOGY TRAFFIC [BLOCKING (0.05)].
 */
public final class LargeNetworkPlan {
  private static final long TIME_LIMIT_NS = TimeUnit.SECONDS.toNanos(60);

  private LargeNetworkPlan() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    if (args.length < 2) {
      System.err.println("arguments: TOPOLOGY TRAFFIC [BLOCKING]");
      System.exit(2);
    }
    Scenario given =
        ScenarioFiles.read(
            TopologyFile.read(Path.of(args[0]), ReadOptions.NONE).topology(),
            TextFile.of(Path.of(args[1])),
            TrafficOptions.NONE,
            null,
            new Warnings());
    double load = loadFor(given, args.length > 2 ? Double.parseDouble(args[2]) : 0.05);
    Scenario scenario = given.times(load);
    long startNs = System.nanoTime();
    Planner planner = scenario.planner(PlanLimits.NONE);
    Planner.Outcome found =
        planner.run(PlanMethod.SEARCH, 1, steps -> System.nanoTime() - startNs > TIME_LIMIT_NS);
    PaperComparison.heading(
        "%d nodes, %d demands, load %.3f, a heap of %d MB: %d steps in %.1f s"
            .formatted(
                scenario.network().nodes().size(),
                scenario.demands(),
                load,
                Runtime.getRuntime().maxMemory() >> 20,
                found.steps(),
                (System.nanoTime() - startNs) / 1e9),
        "Plan|Mean blocking|Worst blocking|Mean blocking in simulation");
    row("start", scenario, planner.start());
    row("search", scenario, found);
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

  private static void row(String name, Scenario scenario, Planner.Outcome outcome) {
    Simulator simulator = new Simulator(scenario.network(), scenario.traffic());
    var runs = new Simulator.Runs(10, simulator.defaultCalls(), 1, () -> {});
    PaperComparison.row(
        name,
        "%.4f".formatted(outcome.figures().meanBlocking(0)),
        "%.4f".formatted(outcome.figures().worstBlocking(0)),
        PaperComparison.meanBlocking(simulator.planned(outcome.plan(), runs)));
  }
}
