package io.altpath.daemon.routing.table;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.v1.Topology;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableSetTest {
  @Test
  void leavesOutTheTablesThatAGrownNetworkHasNoRoomFor() {
    TableSet catalog = catalog("sources = '*'", grid(32, 32));
    int kept = catalog.slots().size();
    assertTrue(kept > 0 && kept * 1023 <= 1_000_000, kept + " kept");
    assertEquals(
        List.of(
            (1024 - kept)
                + " tables are not kept, so their lookups search: the limit is 1000000 precomputed routes"),
        catalog.problems());
  }

  @Test
  void reportsWhatAClassAvoidsInVain() {
    assertEquals(
        List.of("class default avoids ids that are not in the network: link \"zz\", node \"x\""),
        catalog("[class.default]\navoid_nodes = ['a', 'x']\navoid_links = 'zz'", THREE_WAYS)
            .problems());
  }

  /** Lays out the tables of a daemon that started empty and has learnt this network. */
  private static TableSet catalog(String toml, Topology learnt) {
    RoutingSettings settings = Configuration.of(Topology.getDefaultInstance(), toml).routing();
    return new TableSet(settings, settings.sources(), Batches.state(learnt), null);
  }
}
