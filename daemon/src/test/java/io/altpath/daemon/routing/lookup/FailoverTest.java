package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.link;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.network;
import static io.altpath.daemon.linkstate.Batches.nodeDown;
import static io.altpath.daemon.linkstate.Batches.remove;
import static io.altpath.daemon.linkstate.Batches.removeNode;
import static io.altpath.daemon.linkstate.Batches.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.NodeChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What lookups answer while the tables have yet to catch up. */
class FailoverTest {
  private static final String ONE_PATH = RoutingFixture.BY_METRIC + "paths = 1\nprotect = 'none'\n";

  @Test
  void failureCongestionAndDelayEachActAtOnce() {
    List<UpdateRequest> losses =
        List.of(
            down("at"),
            nodeDown("a", true),
            remove("sa"),
            available("at", 9.999999),
            change("at", c -> c.setDelayMs(4.000001)),
            UpdateRequest.newBuilder()
                .addNodeChanges(NodeChange.newBuilder().setId("a").setOverloaded(true))
                .build());
    for (UpdateRequest loss : losses) {
      RoutingFixture rig =
          new RoutingFixture(
              THREE_WAYS, RoutingFixture.BY_METRIC + "bandwidth_mbps = 10\nmax_delay_ms = 5");
      assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
      rig.update(loss);
      assertEquals("sb bt", RoutingFixture.way(rig.atOnce()), loss.toString());
      assertEquals(1, rig.atOnce().getPosition());
      assertEquals(1, rig.recomputes());
    }
  }

  @Test
  void boundsAreInclusiveAndFiguresAreThoseOfNow() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS, RoutingFixture.BY_METRIC + "bandwidth_mbps = 10\nmax_delay_ms = 5");
    rig.update(change("at", c -> c.setAvailableMbps(10).setDelayMs(4).setMetric(11)));
    var path = rig.atOnce().getPath();
    assertEquals(List.of("sa", "at"), path.getLinksList());
    assertEquals(
        List.of(10.0, 5.0, 21.0),
        List.of(path.getBandwidthMbps(), path.getDelayMs(), path.getCost()));
  }

  @Test
  void failureOfTheWayBackLeavesThePath() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.update(change("sa", c -> c.setFrom("a").setDown(true)));
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void backupFollowsTheRankedPaths() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC + "paths = 1");
    rig.update(down("sa"));
    assertEquals("sb bt", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void searchesOnceWhenNothingListedIsLeft() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, ONE_PATH);
    rig.update(down("sa"));
    assertNull(rig.lookups.fromTables(RoutingFixture.TO_T));
    assertEquals("sb bt", rig.way());
    rig.update(metric("ct", 21));
    assertTrue(rig.atOnce().getComputed());
    rig.update(down("bt"));
    assertEquals("sc ct", rig.way());
  }

  @Test
  void pathThatDiesDuringItsSearchIsNotAnswered() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, ONE_PATH);
    rig.update(down("sa"));
    // The plan is asked after the snapshot is taken, and before the search.
    PlanProvider failsALink =
        (service, from, to) -> {
          rig.update(down("sb"));
          return List.of();
        };
    LookupQuery query = new LookupQuery("", "t", "", LookupQuery.Failures.NONE, "voice");
    LookupResult answer =
        new Lookups(rig.conductor, rig.tables, failsALink).resolve(query, rig.solver);
    assertEquals(List.of("sc", "ct"), answer.path().linkIds());
  }

  @Test
  void deadDestinationNeedsNoSearchWhileOnlyFiguresChange() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.update(nodeDown("t", true));
    assertEquals("down", rig.way());
    rig.update(available("sa", 5));
    assertEquals("down", RoutingFixture.way(rig.atOnce()));
    rig.pass(100);
    rig.update(available("sa", 6));
    assertEquals("down", RoutingFixture.way(rig.atOnce()));
    rig.update(nodeDown("t", false));
    assertEquals("sa at", rig.way());
  }

  @Test
  void freedBandwidthEndsNoPathAtOnce() {
    RoutingFixture rig =
        new RoutingFixture(network("st s t 1"), RoutingFixture.BY_METRIC + "bandwidth_mbps = 50");
    rig.update(available("st", 49));
    rig.pass(100);
    assertEquals("bandwidth", RoutingFixture.way(rig.atOnce()));
    rig.update(available("st", 50));
    assertEquals("st", rig.way());
  }

  @Test
  void linkAddedAgainWithAnotherFarEndIsAnotherLink() {
    for (boolean inOneBatch : List.of(true, false)) {
      RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
      if (inOneBatch) {
        rig.update(together(remove("at"), add("at a c 1")));
      } else {
        rig.update(remove("at"), add("at a c 1"));
      }
      assertEquals(List.of("s", "b", "t"), rig.atOnce().getPath().getNodesList());
      rig.update(metric("bt", 100));
      rig.pass(20_000);
      assertEquals(List.of("s", "a", "c", "t"), rig.atOnce().getPath().getNodesList());
    }
  }

  @Test
  void removingANodeShiftsNoAnswer() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.update(removeNode("a"));
    assertEquals("sb bt", RoutingFixture.way(rig.atOnce()));
    assertEquals("sc", RoutingFixture.way(rig.lookup(RoutingFixture.to("c"))));
  }

  @Test
  void callersFailuresAffectItsAnswerAlone() {
    Link shared = link("at a t 10").toBuilder().addSrlgs(7).build();
    RoutingFixture rig =
        new RoutingFixture(THREE_WAYS.toBuilder().setLinks(1, shared).build(), ONE_PATH);
    assertEquals("sb bt", RoutingFixture.way(rig.lookup(RoutingFixture.to("t").addFailedSrlgs(7))));
    assertEquals(
        "sc ct",
        RoutingFixture.way(
            rig.lookup(RoutingFixture.to("t").addFailedLinks("sa").addFailedNodes("b"))));
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
    LookupResponse unknown = rig.lookup(RoutingFixture.to("t").addFailedLinks("gone"));
    assertEquals(List.of("failed_links: no link has the id \"gone\""), unknown.getWarningsList());
  }

  @Test
  void passesOverPathsThatAreNotEligible() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    LookupResult answer =
        rig.lookups.resolve(
            RoutingFixture.TO_T,
            rig.conductor.snapshot(),
            path -> path.linkIds().contains("ct"),
            rig.solver);
    assertEquals(List.of("sc", "ct"), answer.path().linkIds());
    assertNull(
        rig.lookups
            .resolve(RoutingFixture.TO_T, rig.conductor.snapshot(), path -> false, rig.solver)
            .path());
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void serviceTakesThePlansChoicesAndThenARankedPath() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    Network network = rig.conductor.snapshot().settled();
    TrafficClass needs = rig.tables.tableSet().settings().requireClass("").trafficClass();
    Route route = rig.solver.route(network, needs, network.nodeIndex("s"), network.nodeIndex("t"));
    rig.planned.addAll(List.of(route.paths().get(2), route.paths().get(1)));
    assertEquals(
        "sc ct", RoutingFixture.way(rig.lookup(RoutingFixture.to("t").setService("voice"))));
    rig.update(down("sc"));
    assertEquals(
        "sb bt", RoutingFixture.way(rig.lookup(RoutingFixture.to("t").setService("voice"))));
    rig.update(down("sb"));
    LookupResponse ranked = rig.lookup(RoutingFixture.to("t").setService("voice"));
    assertEquals("sa at", RoutingFixture.way(ranked));
    assertEquals(2, ranked.getPosition());
  }

  @Test
  void tableLookupAllocatesNothing() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS, RoutingFixture.BY_METRIC + "max_delay_ms = 9\nexclude_any = 'red'");
    rig.update(remove("sa"));
    rig.assertChoosesWithoutAllocating(1);
  }

  /** However old the table and whatever is remembered, a fresh search must agree on each answer. */
  @Test
  void answersALivePathExactlyWhenOneExists() {
    Solver fresh = new Solver();
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      Topology grid = grid(3, 3);
      RoutingFixture rig =
          new RoutingFixture(
              grid, "sources = 'n0'\n[class.default]\nbandwidth_mbps = 30\nmax_delay_ms = 7");
      TrafficClass needs = rig.tables.tableSet().settings().requireClass("").trafficClass();
      for (int step = 0; step < 150; step++) {
        rig.update(RandomUpdates.next(random, grid, rig.conductor.state().network()));
        rig.pass(random.nextInt(8) == 0 ? random.nextInt(5000) : 0);
        Network now = rig.conductor.state().network();
        Network settled = rig.conductor.snapshot().settled();
        for (int node = 1; node < 9; node++) {
          String name = "seed " + seed + ", step " + step + ", n" + node;
          int to = now.nodeIndex("n" + node);
          Path path = rig.lookups.resolve(LookupQuery.of("", "n" + node, ""), rig.solver).path();
          assertEquals(fresh.route(now, needs, 0, to).paths().isEmpty(), path == null, name);
          if (path != null) {
            assertEquals(to, path.node(path.hops()), name);
            assertTrue(path.isUsable(now, needs), name);
            assertEquals(
                fresh.route(settled, needs, 0, to).noPath() == null,
                path.isUsable(settled, needs),
                name);
          }
        }
      }
    }
  }
}
