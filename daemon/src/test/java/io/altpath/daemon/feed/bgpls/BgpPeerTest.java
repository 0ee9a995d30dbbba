package io.altpath.daemon.feed.bgpls;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.END_OF_RIB;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.announce;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.cable;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.link;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.metric;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.router;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.withdraw;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.wire.bgp.SpeakerMessages;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the sessions of two peers do to the topology. */
class BgpPeerTest {
  private static final String LINE = router(1) + router(2) + router(3) + cable(1, 2) + cable(2, 3);
  private static final String TRIANGLE = LINE + cable(1, 3);

  private final SimulatedPeers network = new SimulatedPeers();

  @AfterEach
  void stop() {
    network.close();
  }

  @Test
  void showsNothingBeforeEndOfRibOrAPause() {
    network.connect(0, TRIANGLE);
    network.pass(999);
    assertEquals("connecting []", network.summary());
    network.pass(1);
    assertEquals("live [12, 13, 23]", network.summary());
  }

  @Test
  void losingOnePeerChangesNothingAndHidesNoWithdrawal() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    long generation = network.conductor.state().generation();
    network.connect(1, TRIANGLE, END_OF_RIB);
    network.lose(0);
    network.pass(100_000);
    assertEquals(generation, network.conductor.state().generation());
    assertEquals("live [12, 13, 23]", network.summary());
    network.send(1, withdraw(link(1, 3)));
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void aLinkThatOnlyADeadPeerHeldGoesWithIt() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    network.connect(1, TRIANGLE, END_OF_RIB, withdraw(link(1, 3), link(3, 1)));
    assertEquals("live [12, 13, 23]", network.summary());
    network.lose(0);
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void aLostPeersOwnPartStaysForTheSettlingTime() {
    network.connect(0, LINE, END_OF_RIB);
    network.connect(1, router(4), router(5), cable(4, 5), END_OF_RIB);
    network.lose(1);
    network.pass(59_999);
    assertEquals("settling [12, 23, 45]", network.summary());
    network.pass(1);
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void losingAllLeavesItStaleUntilAnyPeersEndOfRib() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    network.lose(0);
    network.pass(59_000);
    assertNotNull(network.conductor.snapshot().igp());
    network.pass(999_000);
    assertNull(network.conductor.snapshot().igp());
    assertEquals("stale [12, 13, 23]", network.summary());
    network.connect(1, LINE);
    network.pass(2000);
    assertEquals("settling [12, 13, 23]", network.summary());
    network.send(1, END_OF_RIB);
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void theSettlingTimeStandsInForEndOfRib() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    network.lose(0);
    network.connect(0, LINE);
    network.pass(2000);
    network.pass(58_000);
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void aSpeakerThatRestartsEmptyHasTimeToLearn() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    network.lose(0);
    network.connect(0, END_OF_RIB);
    network.send(0, LINE);
    assertEquals("settling [12, 13, 23]", network.summary());
    network.pass(60_000);
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void afterOurRestartLinksAreAwaitedUntilEveryPeerHasTold() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    network.restart();
    network.connect(0, LINE, END_OF_RIB);
    assertEquals("settling [12, 13, 23]", network.summary());
    network.connect(1, LINE, END_OF_RIB);
    assertEquals("live [12, 23]", network.summary());
  }

  @Test
  void theLatestAttributeCountsUnlessItWasDiscarded() {
    network.connect(0, LINE, END_OF_RIB);
    network.connect(1, LINE, END_OF_RIB, announce(link(1, 2), metric(77)));
    assertEquals(77, network.linkRecord("10.0.12.1-10.0.12.2").forward().metric());
    network.send(1, announce(link(1, 2), "044700ff"));
    assertEquals(10, network.linkRecord("10.0.12.1-10.0.12.2").forward().metric());
    assertEquals(1, network.status().getPeers(1).getErrors());
    network.lose(0);
    assertEquals(
        "live; 1 link direction left out, for want of an IGP metric",
        network.status().getParts(0).getSummary());
  }

  @Test
  void anUnreadableUpdateResetsOnlyOneSession() {
    String[] messages = {LINE, announce("000200ff"), cable(1, 3), END_OF_RIB};
    network.connect(0, messages);
    assertEquals("030309" + SpeakerMessages.reach("000200ff"), Iterables.getLast(network.sent));
    for (int i = 0; i < 2; i++) {
      network.connect(0, messages);
      assertEquals("live [12, 13, 23]", network.summary());
      assertTrue(network.status().getParts(0).getProblems(0).contains("unreadable"));
      network.lose(0);
    }
    assertEquals(3, network.status().getPeers(0).getErrors());
  }

  @Test
  void backsOffUntilASessionHasLasted() {
    for (long pauseMs : new long[] {500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000}) {
      network.connect(0);
      assertRetriesAfter(pauseMs);
    }
    network.connect(0);
    network.pass(60_000);
    assertRetriesAfter(500);
  }

  @Test
  void aPeerThatOutgrowsTheMemoryIsDroppedAndTheOtherStays() {
    try (SimulatedPeers small = new SimulatedPeers(300_000)) {
      small.connect(0, LINE, END_OF_RIB);
      long before = small.memory.usedBytes(MemoryUse.ADVERTISEMENTS);
      small.connect(
          1, IntStream.range(4, 255).mapToObj(each -> router(each)).toArray(String[]::new));
      assertEquals("030608", Iterables.getLast(small.sent));
      assertEquals(before, small.memory.usedBytes(MemoryUse.ADVERTISEMENTS));
      assertEquals("live [12, 23]", small.summary());
      assertEquals(3, small.conductor.state().topology().nodes().size());
    }
  }

  @Test
  void onlyALossCutsTheFeedsRestShort() {
    network.connect(0, TRIANGLE, END_OF_RIB);
    network.peers.get(0).receive(SpeakerMessages.bytes(announce(link(1, 2), metric(77))));
    assertFalse(network.rib.hasLosses());
    network.peers.get(0).receive(SpeakerMessages.bytes(withdraw(link(1, 3))));
    assertTrue(network.rib.hasLosses());
    network.pass(0);
    assertFalse(network.rib.hasLosses());
  }

  private void assertRetriesAfter(long ms) {
    network.lose(0);
    network.pass(ms * 3 / 4 - 1);
    assertFalse(network.peers.get(0).wantsConnection());
    network.pass(ms / 4 + 1);
    assertTrue(network.peers.get(0).wantsConnection());
  }
}
