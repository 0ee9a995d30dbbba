package io.altpath.daemon.routing.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.routing.table.WorkspaceCache.TreeCharges;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.SegmentView;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TreeChargesTest {
  private final MemoryAccount account = new MemoryAccount(1 << 30);
  private final TreeCharges charges = new TreeCharges(account);

  @Test
  void wholeTreesCountOnceForEachViewInUse() {
    Network network = line(101);
    long one = charges.hold("a", network);
    assertTrue(one >= 101 * 200 / Byte.SIZE);
    charges.hold("b", network);
    assertEquals(one, used());
    charges.hold("b", line(101));
    assertEquals(2 * one, used());
    charges.release("a");
    charges.hold("b", network.withSegmentView(null));
    assertEquals(0, used());
  }

  @Test
  void partialTreesCountForEachHolder() {
    Network network = line(10_000);
    long one = charges.hold("a", network);
    charges.hold("b", network);
    assertTrue(one > 0 && one <= 8 << 20);
    assertEquals(2 * one, used());
  }

  private long used() {
    return account.usedBytes(MemoryUse.TABLES);
  }

  private static Network line(int nodes) {
    ArcState state = new ArcState(1, 1, 1, 1);
    Network network =
        Network.of(
            IntStream.range(0, nodes).mapToObj(i -> new Node("n" + i)).toList(),
            IntStream.range(1, nodes)
                .mapToObj(i -> new Link("l" + i, "n" + (i - 1), "n" + i, state))
                .toList());
    return network.withSegmentView(SegmentView.builder(network).build());
  }
}
