package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.network;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.v1.LookupResponse;
import io.altpath.v1.Topology;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SplitClassTest {
  private static final String SPLIT =
      "sources = 's'\n[class.default]\nkind = 'split'\ncost = 'metric'\nbandwidth_mbps = %d\n";
  private static final Topology TWO_WAYS =
      network("sa s a 10", "at a t 10", "sb s b 15", "bt b t 15");

  @Test
  void answersBothPathsWithSharesThatFollowTheirRoom() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, SPLIT.formatted(120));
    assertEquals(Map.of("sa at", 60.0, "sb bt", 60.0), shares(rig.atOnce()));
    rig.update(available("bt", 50));
    assertEquals(Map.of("sa at", 80.0, "sb bt", 40.0), shares(rig.atOnce()));
    assertFalse(rig.atOnce().getDegraded());
    assertEquals("split", rig.status().getClasses(0).getKind());
  }

  @Test
  void movesAtOnceToAnotherCandidate() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, SPLIT.formatted(120) + "epsilon = 1");
    rig.update(down("bt"));
    assertEquals(Map.of("sa at", 60.0, "sc ct", 60.0), shares(rig.atOnce()));
    assertFalse(rig.atOnce().getDegraded());
  }

  @Test
  void survivorIsDegradedUntilTheTableHasANewPair() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, SPLIT.formatted(120));
    rig.update(down("sa"));
    assertEquals(Map.of("sb bt", 100.0), shares(rig.atOnce()));
    assertTrue(rig.atOnce().getDegraded());
    rig.pass(20);
    assertEquals(Map.of("sb bt", 60.0, "sc ct", 60.0), shares(rig.atOnce()));
  }

  @Test
  void survivorThatCarriesAllIsNotDegradedAndOutlastsTheTable() {
    RoutingFixture rig = new RoutingFixture(TWO_WAYS, SPLIT.formatted(80));
    rig.update(down("sa"));
    assertEquals(Map.of("sb bt", 80.0), shares(rig.atOnce()));
    rig.pass(20);
    LookupResponse later = rig.lookup(RoutingFixture.to("t"));
    assertEquals(Map.of("sb bt", 80.0), shares(later));
    assertFalse(later.getDegraded());
    rig.update(down("sb"));
    assertEquals("down", rig.way());
  }

  @Test
  void congestedPairCarriesWhatItCan() {
    RoutingFixture rig = new RoutingFixture(TWO_WAYS, SPLIT.formatted(120));
    rig.update(available("sa", 30), available("sb", 40));
    for (int ms : new int[] {0, 20}) {
      rig.pass(ms);
      LookupResponse answer = rig.lookup(RoutingFixture.to("t"));
      assertEquals(Map.of("sa at", 30.0, "sb bt", 40.0), shares(answer));
      assertTrue(answer.getDegraded());
    }
  }

  @Test
  void pairInUseStaysWithinTheTolerance() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS, SPLIT.formatted(120) + "epsilon = 1\nthresholds.cost = [90, 99]");
    rig.update(metric("sc", 8));
    rig.pass(10_000);
    assertEquals(Set.of("sa at", "sb bt"), shares(rig.atOnce()).keySet());
    rig.update(metric("sc", 1));
    rig.pass(10_000);
    assertEquals(Set.of("sa at", "sc ct"), shares(rig.atOnce()).keySet());
  }

  private static Map<String, Double> shares(LookupResponse answer) {
    Map<String, Double> shares = new HashMap<>();
    shares.put(RoutingFixture.way(answer), answer.getSharesMbps(0));
    if (answer.hasSecondPath()) {
      shares.put(String.join(" ", answer.getSecondPath().getLinksList()), answer.getSharesMbps(1));
    }
    return shares;
  }
}
