package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.v1.LinkLoad;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.SimulatedRouting;
import io.altpath.v1.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected figures are those of the papers that the example networks come from. */
class PlanningCommandsTest {
  @Test
  void theLossModelGivesTheKnownFigures() throws IOException {
    RoutePlan a = plan(started("six-a") + " --method none");
    assertEquals(0.005212, a.getServices(0).getMeanBlocking(), 5e-7);
    assertEquals(0.013385, a.getServices(0).getWorstBlocking(), 5e-7);
    RoutePlan directB = plan(example("six-b") + " --method none --load 1.2");
    assertEquals(0.1126, directB.getServices(0).getMeanBlocking(), 5e-5);
    assertEquals(54804.47, plan(started("m1") + " --method none").getQosRevenue(), 0.01);
    assertEquals(49010.41, plan(started("m1") + " --method none --alpha 1").getQosRevenue(), 5);
  }

  @ParameterizedTest
  @CsvSource({"1.1, .001, .009", "1.3, .019, .076", "1.5, .102, .174"})
  void modrReproducesItsPaper(double load, double mean, double worst) throws IOException {
    RoutePlan plan = plan(started("six-m") + " --method modr --steps 99999 --load " + load);
    assertEquals(mean, plan.getServices(0).getMeanBlocking(), 5e-4);
    assertEquals(worst, plan.getServices(0).getWorstBlocking(), 5e-4);
  }

  @Test
  void morS2ComesNearItsPaperAndSearchBeatsIt() throws IOException {
    double theirs = plan(started("m1") + " --method mor-s2 --steps 99999").getQosRevenue();
    assertEquals(64330.56, theirs, 0.005 * theirs);
    RoutePlan ours = plan(started("m1") + " --min-best-effort-revenue 17218 --steps 1000");
    assertTrue(ours.getQosRevenue() > theirs && ours.getBestEffortRevenue() >= 17218);
  }

  @Test
  void aPlanIsValidAsAStartAndForSimulation(@TempDir Path directory) throws IOException {
    Run planned = Run.of("plan " + example("six-a") + " --steps 500 --json");
    Path file = Files.writeString(directory.resolve("plan.json"), planned.out());
    assertEquals(
        planned.json(RoutePlan.newBuilder()).getRoutesList(),
        plan(example("six-a") + " --method none --start " + file).getRoutesList());
    String simulate = "simulate " + example("six-a") + " --calls 5000 --plan " + file;
    List<SimulatedRouting> routings =
        Run.of(simulate + " --json").json(Simulation.newBuilder()).getRoutingsList();
    assertEquals(
        List.of("plan", "shortest", "least-loaded", "adaptive"),
        routings.stream().map(SimulatedRouting::getRouting).toList());
    assertTrue(
        routings.get(0).getQosRevenue().getMean() > routings.get(1).getQosRevenue().getMean());
    Run.of(simulate).exits(0).prints("95% intervals from 10 replications of 5000 calls");
  }

  @Test
  void theTableHasEachServiceBeforeAndAfter() {
    List<String> rows = Run.of("plan " + started("six-a") + " --method none").exits(0).rows();
    assertEquals("voice 256.0 0.521% 0.521% 1.338% 1.338%", rows.get(1));
  }

  /** The optima are those of the linear programme over all paths, as HiGHS solves it. */
  @ParameterizedTest
  @CsvSource({
    "0, 1, 66037.50",
    "0.5, 1, 61004.23",
    "1, 1, 56344.90",
    "0, 1.5, 89109.81",
    "1, 2, 93972.95",
    "0, 4, 135854.00"
  })
  void theBoundOnM1IsJustAboveTheOptimum(double alpha, double load, double optimum)
      throws IOException {
    RoutePlan plan = plan(example("m1") + " --method none --alpha " + alpha + " --load " + load);
    assertEquals(1.0005, plan.getQosRevenueBound() / optimum, 0.000501);
  }

  @Test
  void linkLoadsAddUpToWhatTheRoutesCarry() throws IOException {
    RoutePlan plan = plan(example("six-b") + " --load 1.1 --steps 300");
    double directMbps = 0.064 * plan.getStart().getQosRevenue();
    assertEquals(15, plan.getLinkLoadsCount());
    assertEquals(
        directMbps,
        plan.getLinkLoadsList().stream().mapToDouble(LinkLoad::getBeforeMbps).sum(),
        1e-4);
    assertTrue(
        plan.getLinkLoadsList().stream().mapToDouble(LinkLoad::getAfterMbps).sum()
            > 0.064 * plan.getQosRevenue());
    plan.getLinkLoadsList()
        .forEach(load -> assertTrue(load.getAfterMbps() < load.getCapacityMbps()));
  }

  @Test
  void theBusiestLinksAndTheBoundArePrinted() {
    String command = "plan " + started("m1") + " --method none";
    Run busiest = Run.of(command).exits(0);
    assertTrue(busiest.rows().contains("3-4 4 3 155 99.8% 99.8%"), busiest.out());
    busiest.prints("The busiest 5 of 20; --links lists all");
    busiest.prints("Bound on QoS revenue: 66037.50; the plan is 17.01% below it");
    assertEquals(busiest.rows().size() + 14, Run.of(command + " --links").rows().size());
  }

  @Test
  void adaptiveRoutingBlocksLessThanThePapersRtnrWhereAFixedReservationDoesNot()
      throws IOException {
    String flags = " --load 1.2 --routing adaptive,least-loaded --calls 40000 --json";
    Simulation.Builder simulation =
        Run.of("simulate " + example("six-m") + flags).json(Simulation.newBuilder());
    assertTrue(simulation.getRoutings(0).getServices(0).getMeanBlocking().getMean() < 0.004);
    assertTrue(simulation.getRoutings(1).getServices(0).getMeanBlocking().getMean() > 0.01);
  }

  @Test
  void aLimitOutOfReachIsReported() {
    Run run = Run.of("plan " + example("six-a") + " --load 2 --max-worst-blocking .01 --steps 300");
    assertTrue(run.exits(0).err().contains("the cap on blocking is not met"), run.err());
  }

  @ParameterizedTest
  @CsvSource({
    "plan, --method best, --method",
    "plan, --load 0, --load must be from",
    "plan, --max-worst-blocking 5, --max-worst-blocking must be from 0 to 1",
    "plan, --call-bandwidth 1, where services are declared",
    "simulate, --replications 1, --replications must be from 2",
    "simulate, --routing plan, needs --plan"
  })
  void badFlagsAreRefused(String command, String flags, String expected) {
    Run.of(command + " " + example("six-a") + " " + flags).failsWith(2, expected);
  }

  @Test
  void planningFlagsWithNoTopologyDoNotReachADaemon() {
    Run.of("plan --traffic demands.csv").failsWith(2, "--traffic needs --topology");
  }

  private static RoutePlan plan(String flags) throws IOException {
    RoutePlan plan = Run.of("plan --json " + flags).exits(0).json(RoutePlan.newBuilder()).build();
    assertTrue(plan.getQosRevenue() <= plan.getQosRevenueBound());
    return plan;
  }

  private static String example(String name) {
    return "--topology ../config/planning/%1$s.topology.json".formatted(name)
        + " --traffic ../config/planning/%1$s.traffic.json".formatted(name);
  }

  private static String started(String name) {
    return example(name) + " --start ../config/planning/" + name + ".start.json";
  }
}
