package io.altpath.bench.planning;

import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.planning.heuristics.PlanLimits;
import io.altpath.planning.heuristics.PlanMethod;
import io.altpath.planning.heuristics.Planner.Outcome;
import io.altpath.planning.simulation.Estimate;
import io.altpath.planning.simulation.Simulator;
import io.altpath.planning.traffic.PlanPerformance;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Prints the papers' figures beside ours, as Markdown. Searches stop by steps, so the output does
 * not depend on the machine's speed. The one optional argument is the directory of the examples.
 */
public final class PaperComparison {
  private static final long SIX_NODE_STEPS = 50_000;
  private static final long M1_STEPS = 10_000;
  private static final double RESERVE = 0.05;
  private static final int REPLICATIONS = 10;

  private PaperComparison() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    PaperNetworks examples =
        new PaperNetworks(Path.of(args.length > 0 ? args[0] : "config/planning"));
    sixNodes(examples);
    m1(examples);
  }

  private static void sixNodes(PaperNetworks examples) {
    List<String[]> simulated = new ArrayList<>();
    heading(
        "Mean and worst blocking by the loss model",
        "Network, load|Paper's MODR-1|modr|modr's mean against the paper's|mor-s2|search");
    for (PublishedResults.SixNodes paper : PublishedResults.SIX_NODES) {
      Scenario scenario = examples.read("six-" + paper.network(), 0).times(paper.load());
      PlanLimits cap = new PlanLimits(paper.worst() + PublishedResults.ROUNDING, 0);
      Outcome modr = runToCompletion(scenario, PlanMethod.MODR);
      Outcome search = run(scenario, PlanMethod.SEARCH, cap, SIX_NODE_STEPS);
      String name = paper.network().toUpperCase(Locale.ROOT) + " " + paper.load();
      row(
          name,
          "%.3f %.3f".formatted(paper.mean(), paper.worst()),
          blocking(modr),
          change(modr.figures().meanBlocking(0), paper.mean()),
          blocking(runToCompletion(scenario, PlanMethod.MOR_S2)),
          blocking(search));
      Simulator simulator = new Simulator(scenario.network(), scenario.traffic());
      simulated.add(
          new String[] {
            name,
            "%.3f".formatted(paper.simulated()),
            meanBlocking(simulator.planned(modr.plan(), runs(simulator))),
            meanBlocking(simulator.planned(search.plan(), runs(simulator))),
            meanBlocking(simulator.shortest(runs(simulator))),
            "%.3f".formatted(paper.rtnr()),
            meanBlocking(simulator.leastLoaded(RESERVE, runs(simulator))),
            meanBlocking(simulator.adaptive(runs(simulator)))
          });
    }
    heading(
        "Mean blocking in simulation, with 95% intervals",
        "Network, load|Paper's MODR-1|modr|search|shortest|Paper's RTNR|least-loaded|adaptive");
    simulated.forEach(PaperComparison::row);
  }

  private static void m1(PaperNetworks examples) {
    heading(
        "Network M1",
        "Alpha|Method|QoS revenue|Against the paper's|Below the bound|Worst mean QoS blocking|Best-effort revenue"
            + "|QoS revenue in simulation");
    for (PublishedResults.M1 paper : PublishedResults.M1) {
      Scenario scenario = examples.read("m1", paper.alpha());
      PlanLimits floor = new PlanLimits(1, Math.rint(0.99 * paper.bestEffortRevenue()));
      row(
          String.valueOf(paper.alpha()),
          "paper's MOR-S2",
          "%.0f".formatted(paper.qosRevenue()),
          "",
          belowBound(paper.qosRevenue(), scenario),
          "%.4f".formatted(paper.worstMeanBlocking()),
          "%.0f".formatted(paper.bestEffortRevenue()),
          "");
      m1Row(paper, scenario, PlanMethod.MOR_S2, runToCompletion(scenario, PlanMethod.MOR_S2));
      m1Row(
          paper,
          scenario,
          PlanMethod.MODR,
          run(scenario, PlanMethod.MODR, PlanLimits.NONE, M1_STEPS));
      m1Row(paper, scenario, PlanMethod.SEARCH, run(scenario, PlanMethod.SEARCH, floor, M1_STEPS));
    }
  }

  private static void m1Row(
      PublishedResults.M1 paper, Scenario scenario, PlanMethod method, Outcome outcome) {
    PlanPerformance figures = outcome.figures();
    double worstMean =
        IntStream.range(0, scenario.traffic().services().size())
            .filter(s -> !scenario.traffic().services().get(s).bestEffort())
            .mapToDouble(figures::meanBlocking)
            .max()
            .orElseThrow();
    Simulator simulator = new Simulator(scenario.network(), scenario.traffic());
    Estimate revenue = simulator.planned(outcome.plan(), runs(simulator)).qosRevenue();
    row(
        String.valueOf(paper.alpha()),
        method.toString(),
        "%.0f".formatted(figures.qosRevenue()),
        change(figures.qosRevenue(), paper.qosRevenue()),
        belowBound(figures.qosRevenue(), scenario),
        "%.4f".formatted(worstMean),
        "%.0f".formatted(figures.bestEffortRevenue()),
        "%.0f ± %.0f".formatted(revenue.mean(), revenue.margin()));
  }

  private static Outcome runToCompletion(Scenario scenario, PlanMethod method) {
    return run(scenario, method, PlanLimits.NONE, Long.MAX_VALUE);
  }

  private static Outcome run(
      Scenario scenario, PlanMethod method, PlanLimits limits, long maxSteps) {
    return scenario.planner(limits).run(method, 1, steps -> steps >= maxSteps);
  }

  private static Simulator.Runs runs(Simulator simulator) {
    return new Simulator.Runs(REPLICATIONS, simulator.defaultCalls(), 1, () -> {});
  }

  private static String blocking(Outcome outcome) {
    PlanPerformance figures = outcome.figures();
    return "%.4f %.4f".formatted(figures.meanBlocking(0), figures.worstBlocking(0));
  }

  static String meanBlocking(Simulator.Result result) {
    Estimate blocking = result.meanBlocking().get(0);
    return "%.4f ± %.4f".formatted(blocking.mean(), blocking.margin());
  }

  private static String belowBound(double qosRevenue, Scenario scenario) {
    double bound = scenario.planner(PlanLimits.NONE).qosRevenueBound(() -> false).orElseThrow();
    return "%.1f%%".formatted(100 * (1 - qosRevenue / bound));
  }

  private static String change(double ours, double theirs) {
    return "%+.1f%%".formatted(100 * (ours / theirs - 1));
  }

  static void heading(String title, String columns) {
    String[] names = columns.split("\\|", -1);
    System.out.println("\n" + title + "\n");
    row(names);
    System.out.println("|" + "---|".repeat(names.length));
  }

  static void row(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }
}
