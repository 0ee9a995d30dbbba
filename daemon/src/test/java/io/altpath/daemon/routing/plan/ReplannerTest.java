package io.altpath.daemon.routing.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.CallService;
import io.altpath.v1.Demand;
import io.altpath.v1.LinkChange;
import io.altpath.v1.NodeChange;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.PlannedPath;
import io.altpath.v1.PlannedRoute;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.UpdateRequest;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ReplannerTest {
  private final PlanningPeriods periods = new PlanningPeriods(PlanningPeriods.trafficKey());
  private final Replanner replanner = periods.replanner;

  @Test
  void aFailureChangesOnlyTheRoutesThatItBreaksUnlessMoreIsWorthIt() {
    PlanningPeriods reluctant =
        new PlanningPeriods(PlanningPeriods.trafficKey() + "min_gain = 1\ntime_limit = '0.3s'");
    PlanResponse before = reluctant.next();
    reluctant.apply(UpdateRequest.newBuilder().addRemoveLinks("1-3"));
    PlanResponse after = reluctant.next();
    assertEquals(before.getRevision() + 1, after.getRevision());
    for (int d = 0; d < before.getPlan().getRoutesCount(); d++) {
      List<PlannedPath> survivors =
          before.getPlan().getRoutes(d).getPathsList().stream()
              .filter(path -> !path.getLinksList().contains("1-3"))
              .toList();
      assertEquals(survivors, after.getPlan().getRoutes(d).getPathsList());
    }
  }

  @Test
  void aLinkThatReturnsIsUsedAgain() {
    periods.apply(link("1-2", true));
    assertNotEquals(List.of("1-2"), firstPath(periods.next()));
    periods.apply(link("1-2", false));
    assertEquals(List.of("1-2"), firstPath(periods.next()));
    assertEquals(List.of("1-2"), replanner.choices("voice", "1", "2").get(0).linkIds());
  }

  @Test
  void underLightTrafficADetourEndsWhenItsLinkReturns() {
    replanner.setTraffic(light(CallService.newBuilder()));
    periods.apply(link("1-2", true));
    assertEquals(2, firstPath(periods.next()).size());
    periods.apply(link("1-2", false));
    assertEquals(List.of("1-2"), firstPath(periods.next()));
  }

  @Test
  void aPathWhoseDelayGrowsBeyondItsBoundIsReplacedEvenAfterAPause() {
    List.of("1-2", "1-3", "2-3").forEach(id -> periods.apply(delay(id, 2)));
    replanner.setTraffic(light(CallService.newBuilder().setMaxDelayMs(5)));
    for (int period = 0; period < 2 * Replanner.MAX_SEARCHES_WITHOUT_CHANGE; period++) {
      assertEquals(List.of("1-2"), firstPath(periods.next()));
    }
    periods.apply(delay("1-2", 6));
    assertEquals(List.of("1-3", "2-3"), firstPath(periods.next()));
  }

  @Test
  void theBoundFollowsTheNetwork() {
    double before = periods.next().getPlan().getQosRevenueBound();
    assertEquals(256, before, 1e-9);
    periods.apply(node("6", true));
    RoutePlan after = periods.next().getPlan();
    assertTrue(
        after.getQosRevenue() <= after.getQosRevenueBound() && after.getQosRevenueBound() < before);
  }

  @Test
  void aDemandWithNoPathIsNamedUntilItHasOne() {
    periods.apply(node("6", true));
    assertEquals(10, periods.next().getPlan().getRoutesCount());
    assertTrue(problems().get(0).endsWith("demands[4]: no path leads from \"1\" to \"6\""));
    assertEquals(List.of(), replanner.choices("voice", "1", "6"));
    periods.apply(node("6", false));
    assertEquals(15, periods.next().getPlan().getRoutesCount());
    assertEquals(List.of(), problems());
  }

  @Test
  void aSearchKeepsToItsTimeLimitAndPausesWhileNothingChanges() {
    assertEquals(2000, searchMs(), 20);
    for (int period = 0; period < 6 * Replanner.MAX_SEARCHES_WITHOUT_CHANGE; period++) {
      periods.next();
    }
    LinkChange.Builder change = LinkChange.newBuilder().setId("1-2");
    periods.apply(UpdateRequest.newBuilder().addLinkChanges(change.setAvailableMbps(1)));
    assertEquals(0, searchMs(), 5);
    periods.apply(UpdateRequest.newBuilder().addLinkChanges(change.setCapacityMbps(1)));
    assertEquals(2000, searchMs(), 20);
  }

  @Test
  void aMatrixFromTheApiOutlivesAReloadThatLeavesTheFileAlone() {
    assertEquals(1, replanner.setTraffic(traffic("2")).getDemands());
    replanner.configure(PlanningPeriods.settings(PlanningPeriods.trafficKey() + "min_gain = 0.1"));
    assertEquals(1, periods.next().getPlan().getRoutesCount());
    replanner.configure(PlanningPeriods.settings(PlanningPeriods.trafficKey() + "alpha = 1"));
    assertEquals(15, periods.next().getPlan().getRoutesCount());
  }

  @Test
  void aRefusedMatrixChangesNothing() {
    Exception refusal =
        assertThrows(BadInputException.class, () -> replanner.setTraffic(traffic("nowhere")));
    assertEquals("traffic: demands[0]: unknown node \"nowhere\"", refusal.getMessage());
    assertEquals(15, periods.next().getPlan().getRoutesCount());
  }

  @Test
  void anEmptyMatrixEndsPlanningAtOnce() {
    periods.next();
    assertThrows(BadInputException.class, () -> replanner.choices("video", "1", "2"));
    replanner.setTraffic(TrafficRequest.getDefaultInstance());
    assertFalse(replanner.plan().hasPlan());
    assertEquals(List.of(), replanner.choices("voice", "1", "2"));
  }

  private double searchMs() {
    long beforeNs = periods.nowNs + PlanningPeriods.PERIOD.toNanos();
    periods.next();
    return (double) TimeUnit.NANOSECONDS.toMillis(periods.nowNs - beforeNs);
  }

  private List<String> problems() {
    StatusResponse.Builder status = StatusResponse.newBuilder();
    replanner.addTo(status);
    return status.getParts(0).getProblemsList();
  }

  private static List<String> firstPath(PlanResponse response) {
    PlannedRoute route = response.getPlan().getRoutes(0);
    return route.getPaths(0).getLinksList();
  }

  private static TrafficRequest traffic(String to) {
    TrafficRequest.Builder request = TrafficRequest.newBuilder();
    request.getTrafficBuilder().addDemands(Demand.newBuilder().setFrom("1").setTo(to).setMbps(1));
    return request.build();
  }

  private static TrafficRequest light(CallService.Builder service) {
    TrafficRequest.Builder request = TrafficRequest.newBuilder();
    request
        .getTrafficBuilder()
        .addServices(service.setName("voice").setBandwidthKbps(64))
        .addDemands(Demand.newBuilder().setFrom("1").setTo("2").setErlangs(0.1));
    return request.build();
  }

  private static UpdateRequest.Builder delay(String id, double ms) {
    return UpdateRequest.newBuilder()
        .addLinkChanges(LinkChange.newBuilder().setId(id).setDelayMs(ms));
  }

  private static UpdateRequest.Builder link(String id, boolean down) {
    return UpdateRequest.newBuilder()
        .addLinkChanges(LinkChange.newBuilder().setId(id).setDown(down));
  }

  private static UpdateRequest.Builder node(String id, boolean down) {
    return UpdateRequest.newBuilder()
        .addNodeChanges(NodeChange.newBuilder().setId(id).setDown(down));
  }
}
