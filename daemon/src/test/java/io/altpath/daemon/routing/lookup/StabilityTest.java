package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.network;
import static io.altpath.daemon.linkstate.Batches.nodeDown;
import static io.altpath.daemon.linkstate.Batches.remove;
import static io.altpath.daemon.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.v1.Topology;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Hold-down and hysteresis, on an injected clock. */
class StabilityTest {
  private static final Topology PARALLEL = network("fast s t 10", "slow s t 20");
  private static final Topology CLOSE = network("one s t 100", "two s t 105");

  @Test
  void failedParallelLinkIsUsedAgainAfterItsHoldDown() {
    RoutingFixture rig = new RoutingFixture(PARALLEL, RoutingFixture.BY_METRIC);
    rig.update(down("fast"));
    assertEquals("slow", rig.way());
    rig.pass(500);
    rig.update(up("fast"));
    rig.pass(1999);
    assertEquals("slow", rig.way());
    assertEquals(1, rig.status().getHeldDown());
    rig.pass(50);
    assertEquals("fast", RoutingFixture.way(rig.atOnce()));
    assertEquals(0, rig.status().getHeldDown());
  }

  @Test
  void holdDownDoublesWhileALinkFlapsAndIsForgiven() {
    RoutingFixture rig =
        new RoutingFixture(
            PARALLEL, RoutingFixture.BY_METRIC + "[stability]\nhold_down = 1\nmax_hold_down = 5");
    List<Integer> holdsMs = new ArrayList<>();
    for (int flap = 0; flap < 5; flap++) {
      holdsMs.add(flap(rig));
    }
    rig.pass(5000);
    holdsMs.add(flap(rig));
    assertEquals(List.of(1000, 2000, 4000, 5000, 5000, 1000), holdsMs);
  }

  @Test
  void heldLinkServesWhenNothingElseDoes() {
    RoutingFixture rig = new RoutingFixture(PARALLEL, RoutingFixture.BY_METRIC);
    rig.update(down("fast"), up("fast"));
    assertEquals("slow", rig.way());
    rig.update(down("slow"));
    assertEquals("fast", rig.way());
    rig.pass(100);
    assertEquals("fast", rig.way());
    var routes =
        new RouteQueries(rig.conductor, rig.tables)
            .routes(new RouteQuery("", "", "", null), rig.solver, bytes -> {});
    assertEquals(List.of("fast"), routes.answer().get(0).paths().get(0).linkIds());
  }

  @Test
  void restoredNodesAndReturningLinksWaitButNewLinksDoNot() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.update(nodeDown("a", true), nodeDown("a", false), remove("sb"), add("sb s b 15"));
    rig.pass(100);
    assertEquals("sc ct", rig.way());
    rig.update(add("st s t 25"));
    rig.pass(100);
    assertEquals("st", rig.way());
    rig.pass(2000);
    assertEquals("sa at", rig.way());
  }

  @Test
  void holdDownCanBeOff() {
    RoutingFixture rig =
        new RoutingFixture(PARALLEL, RoutingFixture.BY_METRIC + "[stability]\nhold_down = 0");
    rig.update(down("fast"), up("fast"));
    assertEquals("fast", rig.way());
  }

  @Test
  void pathInUseStaysWithinTenPercent() {
    RoutingFixture rig =
        new RoutingFixture(CLOSE, RoutingFixture.BY_METRIC + "thresholds.cost = [200, 300]");
    rig.update(metric("two", 91));
    var listed =
        new RouteQueries(rig.conductor, rig.tables)
            .routes(new RouteQuery("", "t", "", null), rig.solver, bytes -> {});
    assertEquals(List.of("one"), listed.answer().get(0).paths().get(0).linkIds());
    rig.pass(10_000);
    assertEquals(2, rig.recomputes());
    assertEquals("one", rig.way());
    rig.update(metric("two", 90));
    rig.pass(10_000);
    assertEquals("two", rig.way());
  }

  @Test
  void pathInUseYieldsToABetterRegion() {
    RoutingFixture rig =
        new RoutingFixture(CLOSE, RoutingFixture.BY_METRIC + "thresholds.cost = [99, 300]");
    rig.update(metric("two", 99));
    rig.pass(10_000);
    assertEquals("two", rig.way());
  }

  @Test
  void trafficStaysWhereAFailoverMovedIt() {
    RoutingFixture rig =
        new RoutingFixture(CLOSE, RoutingFixture.BY_METRIC + "thresholds.cost = [200, 300]");
    rig.update(down("one"), up("one"));
    rig.pass(60_000);
    assertEquals("two", rig.way());
    rig.update(down("two"));
    assertEquals("one", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void hysteresisCanBeOff() {
    RoutingFixture rig =
        new RoutingFixture(
            CLOSE,
            RoutingFixture.BY_METRIC + "thresholds.cost = [200, 300]\n[stability]\nhysteresis = 0");
    rig.update(metric("two", 99));
    rig.pass(10_000);
    assertEquals("two", rig.way());
  }

  /** Fails and restores the fast link, and returns its hold-down to the next 100 ms. */
  private static int flap(RoutingFixture rig) {
    rig.update(down("fast"), up("fast"));
    int heldMs = 0;
    for (; rig.status().getHeldDown() > 0; heldMs += 100) {
      assertEquals("slow", rig.way());
      rig.pass(100);
    }
    return heldMs;
  }
}
