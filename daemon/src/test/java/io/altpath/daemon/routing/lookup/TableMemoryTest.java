package io.altpath.daemon.routing.lookup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableSlot;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tables are charged to the memory account, and left out when it has no room. */
class TableMemoryTest {
  private final MemoryAccount memory = new MemoryAccount(2 << 20);

  @Test
  void eachSourceIsChargedItsOwnSize() {
    Topology.Builder spareFirst =
        Batches.grid(12, 12).toBuilder().addNodes(Node.newBuilder().setId("spare"));
    IntStream.range(0, 144).forEach(i -> spareFirst.addNodes(Node.newBuilder().setId("n" + i)));
    RoutingFixture rig =
        new RoutingFixture(spareFirst.build(), "sources = '*'\nperiod = '1h'", memory);
    long leftOut = slots(rig).stream().filter(TableSlot::isLeftOut).count();
    assertTrue(leftOut > 100 && leftOut < 140, leftOut + " left out");
    assertEquals(tableBytes(rig), memory.usedBytes(MemoryUse.TABLES));
    assertFalse(rig.status().getClasses(0).getOutdated());
    assertEquals(
        List.of(
            leftOut
                + " tables are not kept, so their lookups search: the heap has no room for them;"
                + " raise the daemon's -Xmx"),
        rig.status().getParts(0).getProblemsList());
    assertTrue(rig.lookup(RoutingFixture.to("n0").setFrom("n143")).getComputed());

    long recomputes = rig.recomputes();
    rig.pass(5000);
    assertEquals(recomputes, rig.recomputes());
  }

  @Test
  void unprotectedRisksCount() {
    Topology line = Batches.grid(1, 60);
    Topology.Builder inSrlgs = line.toBuilder();
    for (int i = 0; i < 10 * line.getLinksCount(); i++) {
      inSrlgs.getLinksBuilder(i / 10).addSrlgs(i);
    }
    long plain = tableBytes(new RoutingFixture(line, "sources = 'n0'"));
    new RoutingFixture(inSrlgs.build(), "sources = 'n0'", memory);
    assertTrue(memory.usedBytes(MemoryUse.TABLES) >= plain + 4 * 10 * 59 * 60 / 2);
  }

  @Test
  void aRevokedTableGoesAtOnceAndReturnsWhenThereIsRoom() {
    RoutingFixture rig = new RoutingFixture(Batches.THREE_WAYS, RoutingFixture.BY_METRIC, memory);
    try (MemoryGrant network = memory.open(MemoryUse.NETWORK)) {
      assertTrue(
          network.tryResize(memory.limitBytes() - 100 - memory.usedBytes(MemoryUse.NETWORK)));
      assertNull(slots(rig).get(0).table());
      rig.pass(30_000);
      assertTrue(slots(rig).get(0).isLeftOut());
      assertEquals("sa at", rig.way());
    }
    rig.pass(1000);
    assertFalse(rig.atOnce().getComputed());
    assertEquals(0, rig.status().getPartsCount());
  }

  @Test
  void repairsReloadsAndClosingLeaveNothingBehind() {
    Random random = new Random(1);
    Topology grid = Batches.grid(3, 3);
    List<String> files =
        List.of(
            "sources = '*'\n[class.two]\nkind = 'split'",
            "sources = 'n0'\n[class.two]\npaths = 1",
            "sources = ['n0', 'n1']");
    RoutingFixture rig = new RoutingFixture(grid, files.get(0), memory);
    for (int step = 0; step < 100; step++) {
      rig.update(RandomUpdates.next(random, grid, rig.conductor.state().network()));
      if (step % 10 == 9) {
        rig.tables.configure(Configuration.of(grid, files.get(random.nextInt(3))).routing());
      }
      rig.pass(random.nextInt(2000));
      assertEquals(tableBytes(rig), memory.usedBytes(MemoryUse.TABLES));
    }
    rig.tables.close();
    assertEquals(0, memory.usedBytes(MemoryUse.TABLES));
  }

  private static List<TableSlot> slots(RoutingFixture rig) {
    return rig.tables.tableSet().slots();
  }

  private static long tableBytes(RoutingFixture rig) {
    return slots(rig).stream()
        .map(TableSlot::table)
        .filter(Objects::nonNull)
        .mapToLong(RouteTable::heapBytes)
        .sum();
  }
}
