package io.altpath.daemon.cli.planning;

import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.ProgressLine;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.files.traffic.SimulationMessages;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.planning.simulation.Simulator;
import io.altpath.v1.Simulation;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    header = "Simulate calls under a plan, beside three ways of routing without one.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath simulate --topology net.json --traffic demands.csv --plan plan.json",
      "  altpath simulate --topology net.json --traffic demands.csv --routing shortest --load 1.2"
    })
public final class SimulateCommand implements Callable<Integer> {
  private enum RoutingMethod {
    PLAN,
    SHORTEST,
    LEAST_LOADED,
    ADAPTIVE
  }

  /** At some ten million calls a second, a longer warm-up takes minutes a replication. */
  private static final long MAX_WARM_UP_CALLS = 1_000_000_000;

  @Mixin ScenarioOptions scenarioOptions;

  @Option(
      names = "--plan",
      order = 3,
      paramLabel = "PLAN",
      description = "The routes, as 'altpath plan --json' prints them.")
  @Nullable Path planFile;

  @Option(
      names = "--routing",
      order = 10,
      split = ",",
      paramLabel = "NAME",
      description = "Run only these of plan, shortest, least-loaded and adaptive.")
  List<String> routingNames = List.of();

  @Option(
      names = "--reserve",
      order = 11,
      paramLabel = "SHARE",
      description = "For least-loaded: what each link keeps for first choices (0.05).")
  double reserve = 0.05;

  @Option(
      names = "--replications",
      order = 12,
      paramLabel = "N",
      description = "Independent runs of each routing (10).")
  int replications = 10;

  @Option(
      names = "--calls",
      order = 13,
      paramLabel = "N",
      description = "Calls measured in each run. Default: as many as warm it up, at least 200000.")
  @Nullable Long calls;

  @Option(names = "--seed", order = 14, paramLabel = "S", description = "Seeds the calls (1).")
  long seed = 1;

  @Mixin Output output;

  @Override
  public Integer call() {
    List<RoutingMethod> routings = routings();
    Quantity.requireWithin("--reserve", reserve, 0, 1);
    Quantity.requireWithin("--replications", replications, 2, 100_000);
    Scenario scenario = scenarioOptions.read(planFile, output);
    Simulator simulator = new Simulator(scenario.network(), scenario.traffic());
    if (simulator.warmUpCalls() > MAX_WARM_UP_CALLS) {
      throw new BadInputException(
          "filling the network takes %d calls, and the limit is %d: use fewer, wider calls"
              .formatted(simulator.warmUpCalls(), MAX_WARM_UP_CALLS));
    }
    long measured = calls == null ? simulator.defaultCalls() : calls;
    Quantity.requireWithin("--calls", (double) measured, 1, 1e12);
    Simulation.Builder simulation =
        Simulation.newBuilder().setReplications(replications).setCalls(measured);
    try (ProgressLine progress = new ProgressLine(output)) {
      AtomicInteger done = new AtomicInteger();
      Runnable report =
          () -> {
            int run = done.incrementAndGet();
            progress.show(() -> "simulating: " + run + " of " + replications * routings.size());
          };
      var runs = new Simulator.Runs(replications, measured, seed, report);
      for (RoutingMethod routing : routings) {
        Simulator.Result result =
            switch (routing) {
              case PLAN -> simulator.planned(scenario.plan(), runs);
              case SHORTEST -> simulator.shortest(runs);
              case LEAST_LOADED -> simulator.leastLoaded(reserve, runs);
              case ADAPTIVE -> simulator.adaptive(runs);
            };
        simulation.addRoutings(
            SimulationMessages.routing(EnumWords.of(routing), scenario.traffic(), result));
      }
    }
    if (output.isJson()) {
      output.json(simulation);
    } else {
      SimulationPrinter.print(simulation.build(), output);
    }
    return ExitStatus.DONE;
  }

  private List<RoutingMethod> routings() {
    if (routingNames.isEmpty()) {
      return planFile == null
          ? List.of(RoutingMethod.SHORTEST, RoutingMethod.LEAST_LOADED, RoutingMethod.ADAPTIVE)
          : List.of(RoutingMethod.values());
    }
    List<RoutingMethod> chosen =
        routingNames.stream()
            .map(name -> EnumWords.parse("--routing", name, RoutingMethod.values()))
            .distinct()
            .toList();
    if (planFile == null && chosen.contains(RoutingMethod.PLAN)) {
      throw new BadInputException("--routing plan needs --plan");
    }
    return chosen;
  }
}
