package io.altpath.daemon.linkstate;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.linkstate.journal.StateDirectories;
import io.altpath.daemon.linkstate.journal.StateDirectory;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.graph.Network;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DrainTest {
  private static final ElementId SA = ElementId.link("sa");

  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private Conductor conductor = conductor(Batches.state(THREE_WAYS), Journal.NONE);

  @Test
  void aDrainAndALinkDownDoNotClearEachOther() {
    drain(SA, null);
    send(Batches.down("sa"));
    send(Batches.up("sa"));
    assertFalse(isUsable());
    send(Batches.down("sa"));
    undrain(SA);
    assertFalse(isUsable());
    send(Batches.up("sa"));
    assertTrue(isUsable());
  }

  @Test
  void aDrainOutlastsItsLinkAndIsNeverTakenFromAnUpdate() {
    drain(SA, null);
    drain(ElementId.node("b"), null);
    Topology readBack = TopologyMessages.toMessage(conductor.state().topology());
    assertTrue(readBack.getLinks(0).getDrained() && !readBack.getLinks(0).getDown());
    send(Batches.removeNode("a"));
    send(
        UpdateRequest.newBuilder()
            .setReplace(true)
            .addAllNodes(readBack.getNodesList())
            .addAllLinks(readBack.getLinksList())
            .build());
    assertFalse(isUsable());
    assertTrue(isOverloaded("b"));
    undrain(SA);
    undrain(ElementId.node("b"));
    assertTrue(isUsable());
    assertFalse(isOverloaded("b"));
  }

  @Test
  void aDrainRenewsTheTablesAndIsNotHeldDown() {
    long epoch = conductor.snapshot().epoch();
    drain(SA, null);
    assertNotEquals(epoch, conductor.snapshot().epoch());
    undrain(SA);
    assertEquals(0, conductor.snapshot().heldDown());
  }

  @Test
  void aDrainSurvivesRestartsAndEndsOnTime(@TempDir Path directory) {
    Instant end = now.plusSeconds(60);
    for (int run = 0; run < 4; run++) {
      try (StateDirectory saved = StateDirectories.open(directory, Batches.state(THREE_WAYS))) {
        conductor = conductor(saved.restored(), saved);
        if (run == 0) {
          drain(SA, end);
        }
        assertEquals(
            run < 2 ? Duration.between(now, end).toNanos() : Long.MAX_VALUE, conductor.work());
        assertEquals(run >= 2, isUsable());
        now = now.plusSeconds(30);
      }
    }
  }

  private Conductor conductor(LinkState state, Journal journal) {
    return new Conductor(state, journal, MemoryAccount.ofHeap(), () -> 0, () -> now);
  }

  private void drain(ElementId subject, Instant until) {
    conductor.submit(
        new DrainChange(List.of(), List.of(new Drain(subject, "work", "me", now, until))));
    conductor.work();
  }

  private void undrain(ElementId subject) {
    conductor.submit(new DrainChange(List.of(subject), List.of()));
    conductor.work();
  }

  private void send(UpdateRequest batch) {
    var answer = Batches.submit(conductor, batch);
    conductor.work();
    answer.join();
  }

  private boolean isUsable() {
    Network network = conductor.state().network();
    return !network.link(network.linkIndex("sa")).reverse().down();
  }

  private boolean isOverloaded(String id) {
    Network network = conductor.state().network();
    return network.node(network.nodeIndex(id)).overloaded();
  }
}
