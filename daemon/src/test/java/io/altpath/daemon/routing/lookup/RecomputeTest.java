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
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.routing.table.RankedTable;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSlot;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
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
  void aFailureRepairsUnderTheSameThresholdsAndThePeriodRenewsThem() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    var atFirst = table(rig).thresholds(1);
    rig.update(down("sa"));
    rig.pass(20);
    assertEquals(List.of("sb bt", 0), List.of(rig.way(), rig.atOnce().getPosition()));
    assertFalse(rig.status().getClasses(0).getOutdated());
    assertEquals(atFirst, table(rig).thresholds(1));
    rig.pass(10_000);
    assertNotEquals(atFirst, table(rig).thresholds(1));
    rig.pass(60_000);
    assertEquals(3, rig.recomputes());
  }

  @Test
  void bandwidthRenewsOnlyTheClassThatLosesALink() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS,
            RoutingFixture.BY_METRIC
                + "[class.wide]\nbandwidth_mbps = 50\n[class.two]\nkind = 'split'\nbandwidth_mbps = 60");
    for (int ms = 0; ms < 1000; ms++) {
      rig.update(available("sa", 50 + ms % 50));
      rig.pass(1);
    }
    assertEquals(3, rig.recomputes());
    rig.update(available("sa", 49));
    rig.pass(20);
    assertEquals(4, rig.recomputes());
  }

  @Test
  void freedBandwidthRepairsARouteThatHadNoPath() {
    RoutingFixture rig =
        new RoutingFixture(
            Batches.network("st s t 1"), RoutingFixture.BY_METRIC + "bandwidth_mbps = 50");
    rig.update(available("st", 49));
    rig.pass(20);
    rig.update(available("st", 50));
    rig.pass(20);
    assertFalse(rig.atOnce().getComputed());
    assertEquals("st", rig.way());
  }

  @Test
  void threadsMakeTheSameTablesAsOne() {
    Configuration config =
        Configuration.of(
            grid(4, 4), "sources = '*'\nsolver_threads = 3\n[class.igp]\ncost = 'metric'");
    Conductor conductor = new Conductor(config.initial());
    try (TableScheduler alone = new TableScheduler(conductor, config.routing(), System::nanoTime);
        TableScheduler threads =
            new TableScheduler(conductor, config.routing(), System::nanoTime)) {
      alone.work();
      threads.start();
      await(
          threads,
          () -> threads.tableSet().slots().stream().allMatch(slot -> slot.table() != null));
      assertEquals(2 * 16 * 15, routes(alone).size());
      assertEquals(routes(alone), routes(threads));
    }
  }

  /** The split class's table takes thousands of times as long as the other's. */
  @Test
  void aSlowClassDelaysNeitherARepairNorAReload() {
    Topology grid = grid(30, 30);
    String toml =
        "sources = 'n0'\nsolver_threads = 1\n[class.default]\nkind = 'split'\nepsilon = 1\nepsilon_pairs = 256\n[class.quick]\nprotect = 'none'\npaths = ";
    Configuration config = Configuration.of(grid, toml + 1);
    Conductor conductor = new Conductor(config.initial());
    try (TableScheduler tables =
        new TableScheduler(conductor, config.routing(), System::nanoTime)) {
      IntPredicate quickHasPaths =
          paths -> {
            TableSlot quick = tables.tableSet().slots().get(1);
            return quick.table() instanceof RankedTable table
                && table.isCurrent(conductor.snapshot())
                && table.route(899).paths().size() == paths;
          };
      tables.start();
      await(tables, () -> quickHasPaths.test(1));
      Batches.submit(conductor, down(grid.getLinks(0).getId()));
      conductor.work();
      await(tables, () -> quickHasPaths.test(1));
      tables.configure(Configuration.of(grid, toml + 2).routing());
      await(tables, () -> quickHasPaths.test(2));
      assertNull(tables.tableSet().slots().get(0).table());
    }
  }

  private static void await(TableScheduler tables, BooleanSupplier condition) {
    Semaphore changes = new Semaphore(0);
    Runnable unsubscribe = tables.onChange(changes::release);
    while (!condition.getAsBoolean()) {
      assertTrue(Uninterruptibles.tryAcquireUninterruptibly(changes, Duration.ofSeconds(60)));
    }
    unsubscribe.run();
  }

  private static RouteTable table(RoutingFixture rig) {
    return rig.tables.tableSet().slots().get(0).table();
  }

  private static List<String> routes(TableScheduler tables) {
    return tables.tableSet().slots().stream()
        .flatMap(slot -> ((RankedTable) slot.table()).routes().stream())
        .map(route -> route.paths() + " " + route.backups())
        .toList();
  }
}
