package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.routing.table.RankedTable;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When the tables are renewed, on an injected clock. */
class RecomputeTest {
  @Test
  void quietNetworkCostsNothing() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.pass(3_600_000);
    assertEquals(1, rig.recomputes());
  }

  @Test
  void figuresWaitForThePeriod() {
    RoutingFixture rig =
        new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC + "max_delay_ms = 5");
    rig.update(metric("sa", 100), available("at", 1), change("at", c -> c.setDelayMs(4)));
    rig.pass(9999);
    assertEquals("sa at", rig.way());
    assertTrue(rig.status().getClasses(0).getOutdated());
    rig.pass(1);
    assertEquals("sb bt", rig.way());
    assertFalse(rig.status().getClasses(0).getOutdated());
  }

  @Test
  void lossesAndNewLinksDoNot() {
    for (UpdateRequest news :
        List.of(
            down("sc"), add("st s t 1"), available("ct", 9), change("at", c -> c.setDelayMs(5)))) {
      RoutingFixture rig =
          new RoutingFixture(
              THREE_WAYS, RoutingFixture.BY_METRIC + "bandwidth_mbps = 10\nmax_delay_ms = 5");
      rig.update(news);
      rig.pass(19);
      assertEquals(1, rig.recomputes());
      rig.pass(1);
      assertEquals(2, rig.recomputes(), news.toString());
    }
  }

  @Test
  void endlessUpdatesNeitherStarveNorFloodTheSolver() {
    RoutingFixture rig =
        new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC + "[stability]\nhold_down = 0");
    for (int ms = 0; ms < 1000; ms++) {
      rig.update(ms % 2 == 0 ? down("sa") : up("sa"));
      rig.pass(1);
    }
    assertEquals(1 + 1000 / 20, rig.recomputes());
  }

  @Test
  void oldTablesServeUntilThoseOfAReloadAreReady() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.tables.configure(
        Configuration.of(THREE_WAYS, RoutingFixture.BY_METRIC + "avoid_nodes = 'a'").routing());
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
    rig.pass(0);
    assertEquals("sb bt", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void sourceMayArriveLater() {
    RoutingFixture rig =
        new RoutingFixture(Topology.getDefaultInstance(), RoutingFixture.BY_METRIC);
    assertEquals(
        List.of("source \"s\" is not in the network"), rig.status().getParts(0).getProblemsList());
    rig.update(UpdateRequest.newBuilder().addAllLinks(THREE_WAYS.getLinksList()).build());
    assertEquals("sa at", rig.way());
    rig.pass(20);
    assertFalse(rig.atOnce().getComputed());
    assertEquals(0, rig.status().getPartsCount());
  }

  @Test
  void sourceMayGainItsNameLater() {
    RoutingFixture rig = new RoutingFixture(Topology.getDefaultInstance(), "sources = 'Sines'");
    rig.update(add("st s t 1"));
    rig.pass(100);
    rig.update(
        UpdateRequest.newBuilder().addNodes(Node.newBuilder().setId("s").setName("Sines")).build());
    rig.pass(10_000);
    assertEquals(List.of("s"), rig.status().getSourcesList());
  }

  @Test
  void ownRouterIsTheSourceUnlessOneIsConfigured() {
    RoutingFixture unset = new RoutingFixture(THREE_WAYS, "");
    RoutingFixture set = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    for (RoutingFixture rig : List.of(unset, set)) {
      rig.tables.setOwnSource("b");
      rig.pass(0);
    }
    assertEquals(List.of("b"), unset.status().getSourcesList());
    assertEquals(List.of("s"), set.status().getSourcesList());
  }

  @Test
  void threadsMakeTheSameTablesAsOne() {
    List<List<String>> tables = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      RoutingFixture rig =
          new RoutingFixture(
              grid(5, 5),
              "sources = '*'\nsolver_threads = " + threads + "\n[class.igp]\ncost = 'metric'");
      List<String> routes = new ArrayList<>();
      for (TableSet.TableSlot place : rig.tables.tableSet().slots()) {
        ((RankedTable) place.table())
            .routes()
            .forEach(r -> routes.add(r.paths() + " " + r.backups()));
      }
      tables.add(routes);
    }
    assertEquals(2 * 25 * 24, tables.get(0).size());
    assertEquals(tables.get(0), tables.get(1));
  }
}
