package io.altpath.daemon.cli.planning;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.ProgressLine;
import io.altpath.daemon.files.traffic.PlanMessages;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.planning.heuristics.PlanLimits;
import io.altpath.planning.heuristics.PlanMethod;
import io.altpath.planning.heuristics.PlanMonitor;
import io.altpath.planning.heuristics.Planner;
import io.altpath.planning.traffic.PlanPerformance;
import io.altpath.v1.PlanRequest;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.RoutePlan;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

@Command(
    name = "plan",
    header = "Plan first and second paths for all demands together.",
    description = "With no --topology, shows the plan that the daemon has in force.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath plan --topology net.json --traffic demands.csv --max-worst-blocking 0.02",
      "  altpath plan --topology net.json --traffic demands.csv --json > plan.json",
      "  altpath plan --routes"
    })
public final class PlanCommand implements Callable<Integer> {
  private static final Duration DEFAULT_TIME_LIMIT = Duration.ofSeconds(10);

  @Mixin ScenarioOptions scenarioOptions;

  @Option(
      names = "--start",
      order = 3,
      paramLabel = "PLAN",
      description = "The plan to improve. Default: fewest hops, then the widest.")
  @Nullable Path start;

  @Option(
      names = "--method",
      order = 10,
      paramLabel = "METHOD",
      description = "search (default), modr, mor-s2, or none to evaluate the start.")
  String methodName = "search";

  @Option(
      names = "--max-worst-blocking",
      order = 11,
      paramLabel = "P",
      description = "For search: a cap on the blocking of every QoS demand, from 0 to 1.")
  double maxWorstBlocking = PlanLimits.NONE.maxWorstBlocking();

  @Option(
      names = "--min-best-effort-revenue",
      order = 12,
      paramLabel = "W",
      description = "For search: a floor on best-effort revenue.")
  double minBestEffortRevenue = PlanLimits.NONE.minBestEffortRevenue();

  @Option(
      names = "--time-limit",
      order = 13,
      paramLabel = "TIME",
      description = "When to stop. Default 10s, or none with --steps.")
  @Nullable Duration timeLimit;

  @Option(
      names = "--steps",
      order = 14,
      paramLabel = "N",
      description = "Stop after this many trial plans, to repeat an earlier run.")
  @Nullable Long steps;

  @Option(names = "--seed", order = 15, paramLabel = "S", description = "Seeds the search (1).")
  long seed = 1;

  @Option(
      names = "--routes",
      order = 30,
      description = "List every demand's paths, as --json always does.")
  boolean listRoutes;

  @Option(
      names = "--links",
      order = 31,
      description = "List every link's load, not only the busiest, as --json always does.")
  boolean listLinks;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public Integer call() {
    boolean offline = scenarioOptions.hasNetwork();
    if (offline) {
      server.refuseBeside(scenarioOptions.config == null ? "--topology" : "--config");
    }
    RoutePlan plan = offline ? plan() : fetch();
    plan.getWarningsList().forEach(output::warn);
    if (output.isJson()) {
      output.json(plan);
    } else {
      PlanPrinter.print(plan, listRoutes, listLinks, output);
    }
    return ExitStatus.DONE;
  }

  private RoutePlan plan() {
    PlanMethod method = EnumWords.parse("--method", methodName, PlanMethod.values());
    PlanLimits limits =
        new PlanLimits(
            Quantity.requireWithin("--max-worst-blocking", maxWorstBlocking, 0, 1),
            Quantity.requireWithin("--min-best-effort-revenue", minBestEffortRevenue, 0, 1e15));
    if (steps != null && steps < 0) {
      throw new BadInputException("--steps must be 0 or more, not " + steps);
    }
    Scenario scenario = scenarioOptions.read(start, output);
    Planner planner = scenario.planner(limits);
    Planner.Outcome outcome;
    OptionalDouble bound;
    try (ProgressLine progress = new ProgressLine(output)) {
      outcome = planner.run(method, seed, new ProgressMonitor(progress));
      bound = bound(planner, progress);
    }
    RoutePlan.Builder plan =
        PlanMessages.summary(scenario, planner, limits, outcome, bound).toBuilder();
    if (bound.isEmpty()) {
      plan.addWarnings("the bound on QoS revenue was not found in time; see --time-limit");
    }
    if (!outcome.finished() && method != PlanMethod.SEARCH) {
      plan.addWarnings(method + " was stopped before its end; see --time-limit");
    }
    Scenario planned = scenario.with(outcome.plan());
    for (int d = 0; d < planned.demands(); d++) {
      plan.addRoutes(PlanMessages.route(planned, outcome.figures(), d));
    }
    return plan.build();
  }

  /** The bound has its own time, so that it takes none from the search. */
  private OptionalDouble bound(Planner planner, ProgressLine progress) {
    long startNs = System.nanoTime();
    long limitNs = Math.max(timeLimitNs(), DEFAULT_TIME_LIMIT.toNanos());
    return planner.qosRevenueBound(
        () -> {
          long elapsedNs = System.nanoTime() - startNs;
          progress.show(() -> "bounding QoS revenue: %.1f s".formatted(elapsedNs / 1e9));
          return elapsedNs >= limitNs;
        });
  }

  private long timeLimitNs() {
    long defaultNs = steps == null ? DEFAULT_TIME_LIMIT.toNanos() : Long.MAX_VALUE;
    return timeLimit == null ? defaultNs : timeLimit.toNanos();
  }

  private RoutePlan fetch() {
    List<OptionSpec> serverFlags = CommandSpec.forAnnotatedObject(new ServerOptions()).options();
    for (OptionSpec option : output.command.commandLine().getParseResult().matchedOptions()) {
      String name = option.longestName();
      if (!List.of("--json", "--routes", "--links").contains(name)
          && serverFlags.stream().noneMatch(flag -> flag.longestName().equals(name))) {
        throw new BadInputException(
            name + " needs --topology; 'altpath traffic' gives the daemon its demands");
      }
    }
    PlanResponse.Builder whole = PlanResponse.newBuilder();
    try (DaemonClient client = server.connect()) {
      client.stream(stub -> stub.plan(PlanRequest.getDefaultInstance()))
          .forEachRemaining(whole::mergeFrom);
    }
    if (!whole.hasPlan()) {
      throw new BadInputException("the daemon has no plan; 'altpath traffic' gives it demands");
    }
    return whole.getPlan();
  }

  /** Ends the run at either limit, and shows how it is going. */
  private final class ProgressMonitor implements PlanMonitor {
    private final ProgressLine progress;
    private final long startNs = System.nanoTime();
    private final long maxSteps = steps == null ? Long.MAX_VALUE : steps;
    private final long limitNs = timeLimitNs();
    private String best = "";

    ProgressMonitor(ProgressLine progress) {
      this.progress = progress;
    }

    @Override
    public boolean shouldStop(long stepsDone) {
      long elapsedNs = System.nanoTime() - startNs;
      progress.show(
          () -> "planning: %.1f s, %d steps%s".formatted(elapsedNs / 1e9, stepsDone, best));
      return stepsDone >= maxSteps || elapsedNs >= limitNs;
    }

    @Override
    public void improved(PlanPerformance figures) {
      best = ", QoS revenue %.2f".formatted(figures.qosRevenue());
    }
  }
}
