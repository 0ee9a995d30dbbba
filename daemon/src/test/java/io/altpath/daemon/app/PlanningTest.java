package io.altpath.daemon.app;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterators;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.cli.Main;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.routing.plan.PlanningPeriods;
import io.altpath.v1.Demand;
import io.altpath.v1.LinkChange;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.Node;
import io.altpath.v1.PlanRequest;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.PlannedRoute;
import io.altpath.v1.Topology;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.UpdateRequest;
import io.grpc.Status.Code;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The network-wide plan, through the API. */
@Timeout(180)
class PlanningTest {
  private static final Topology NETWORK_A =
      TopologyFile.read(PlanningPeriods.TOPOLOGY, ReadOptions.NONE).topology();

  @TempDir Path directory;

  @Test
  void aServiceTakesTheFirstChoiceThenTheSecondThenARankedPath() {
    try (RunningDaemon run = new RunningDaemon(directory, NETWORK_A, planning("1h"))) {
      // No one path of 1 to 2 is wide enough. Two are, so the search ends by itself.
      TrafficRequest.Builder request = TrafficRequest.newBuilder();
      request.getTrafficBuilder().addServicesBuilder().setName("voice").setBandwidthKbps(64);
      request.getTrafficBuilder().addDemandsBuilder().setFrom("1").setTo("2").setErlangs(18);
      run.blocking.traffic(request.build());
      RunningDaemon.await("a plan", () -> plan(run).hasPlan());
      PlannedRoute route = plan(run).getPlan().getRoutes(0);
      LookupRequest lookup = lookup("1", "2", "voice");
      List<String> failed = new ArrayList<>();
      for (int choice = 0; choice < 2; choice++) {
        List<String> links = run.blocking.lookup(lookup).getPath().getLinksList();
        assertEquals(route.getPaths(choice).getLinksList(), links);
        failed.add(links.get(0));
        fail(run, links.get(0));
      }
      List<String> ranked = run.blocking.lookup(lookup).getPath().getLinksList();
      assertTrue(!ranked.isEmpty() && Collections.disjoint(ranked, failed), ranked::toString);
      RunningDaemon.assertRefused(
          Code.INVALID_ARGUMENT,
          "did you mean \"voice\"",
          () -> run.blocking.lookup(lookup("1", "2", "voise")));
    }
  }

  @Test
  void anHourLongSearchDelaysNoFailoverNorTheDaemonsEnd() {
    try (RunningDaemon run =
        new RunningDaemon(directory, NETWORK_A, planning("1h") + PlanningPeriods.trafficKey())) {
      fail(run, "1-2");
      assertEquals(2, run.blocking.lookup(lookup("1", "2", "voice")).getPath().getHops());
      assertFalse(plan(run).hasPlan(), "the first search is still running");
    }
  }

  @Test
  void aLargePlanArrivesInParts() {
    Topology topology = NetworkGenerator.generate(70, 1);
    TrafficRequest.Builder request = TrafficRequest.newBuilder();
    for (Node from : topology.getNodesList()) {
      for (Node to : topology.getNodesList()) {
        Demand.Builder demand = Demand.newBuilder().setFrom(from.getId()).setTo(to.getId());
        request.getTrafficBuilder().addDemands(demand.setErlangs(0.1));
      }
    }
    try (RunningDaemon run = new RunningDaemon(directory, topology, planning("10ms"))) {
      assertEquals(70 * 69, run.blocking.traffic(request.build()).getDemands());
      RunningDaemon.await("a plan", () -> plan(run).hasPlan());
      assertEquals(70 * 69, plan(run).getPlan().getRoutesCount());
      assertEquals(2 * topology.getLinksCount(), plan(run).getPlan().getLinkLoadsCount());
      assertTrue(Iterators.size(run.blocking.plan(PlanRequest.getDefaultInstance())) > 2);
    }
  }

  @Test
  void aTrafficFileWaitsForItsNetwork() {
    String toml = "period = '100ms'\n[planning]\n" + PlanningPeriods.trafficKey();
    try (RunningDaemon run = new RunningDaemon(directory, Topology.getDefaultInstance(), toml)) {
      RunningDaemon.await("an empty plan", () -> plan(run).hasPlan());
      assertTrue(plan(run).getPlan().getWarnings(0).endsWith("unknown node \"1\""));
      run.blocking.update(UpdateRequest.newBuilder().addAllLinks(NETWORK_A.getLinksList()).build());
      RunningDaemon.await("every route", () -> plan(run).getPlan().getRoutesCount() == 15);
    }
  }

  @Test
  void commandsSetTheTrafficAndShowThePlan() {
    try (RunningDaemon run = new RunningDaemon(directory, NETWORK_A, planning("10ms"))) {
      assertEquals(
          "planning for 15 demands\n", command(run, 0, "traffic", "" + PlanningPeriods.TRAFFIC));
      RunningDaemon.await("a plan", () -> plan(run).hasPlan());
      assertTrue(command(run, 0, "plan", "--routes").contains("15 demands"));
      assertEquals("planning has ended\n", command(run, 0, "traffic", "--clear"));
      assertTrue(command(run, 2, "plan", "--json").contains("the daemon has no plan"));
    }
  }

  private static String planning(String timeLimit) {
    return "period = '1h'\n[planning]\ntime_limit = '" + timeLimit + "'\n";
  }

  private static String command(RunningDaemon run, int status, String name, String argument) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    String[] args = {name, argument, "--server", "unix:" + run.socket, "--timeout", "60s"};
    assertEquals(status, Main.run(args, text, text), text::toString);
    return text.toString(StandardCharsets.UTF_8);
  }

  private static PlanResponse plan(RunningDaemon run) {
    PlanResponse.Builder whole = PlanResponse.newBuilder();
    run.blocking.plan(PlanRequest.getDefaultInstance()).forEachRemaining(whole::mergeFrom);
    return whole.build();
  }

  private static LookupRequest lookup(String from, String to, String service) {
    return LookupRequest.newBuilder().setFrom(from).setTo(to).setService(service).build();
  }

  private static void fail(RunningDaemon run, String link) {
    LinkChange.Builder down = LinkChange.newBuilder().setId(link).setDown(true);
    run.blocking.update(UpdateRequest.newBuilder().addLinkChanges(down).build());
  }
}
