package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.List;
import java.util.Random;

/** A seeded run of valid batches of every kind, with the state that each leads to. */
final class UpdateHistory {
  static final Topology START = NetworkGenerator.generate(12, 1);

  private final Random random;
  private LinkState state;

  UpdateHistory(long seed) {
    this(seed, Batches.state(START));
  }

  UpdateHistory(long seed, LinkState start) {
    random = new Random(seed);
    state = start;
  }

  LinkState state() {
    return state;
  }

  /** Returns the state of one generation of a seed's history. */
  static LinkState at(long seed, long generation) {
    UpdateHistory history = new UpdateHistory(seed);
    while (history.state.generation() < generation) {
      history.next();
    }
    return history.state;
  }

  static void assertSameState(LinkState expected, LinkState actual) {
    assertEquals(expected.generation(), actual.generation());
    assertEquals(expected.topology(), actual.topology());
    assertEquals(
        List.copyOf(expected.sequences().entrySet()), List.copyOf(actual.sequences().entrySet()));
  }

  Update next() {
    long number = state.generation() + 1;
    UpdateRequest.Builder batch =
        UpdateRequest.newBuilder().setOrigin("feed" + random.nextInt(3)).setSequence(number);
    int links = state.network().links().size();
    switch (links < 4 ? 0 : random.nextInt(20)) {
      case 0 -> batch.setReplace(true).addAllLinks(START.getLinksList());
      case 1 -> batch.addRemoveNodes(anyNode());
      case 2 -> batch.addRemoveLinks(anyLink());
      case 3, 4 -> {
        batch.addNodesBuilder().setId("new" + number).setName("Évora " + number);
        batch.addLinksBuilder().setFrom(anyNode()).setTo("new" + number).addSrlgs(7);
      }
      case 5, 6 -> batch.addNodeChangesBuilder().setId(anyNode()).setDown(random.nextBoolean());
      default -> batch.addLinkChanges(anyChange());
    }
    Update update = UpdateMessages.toUpdate(batch.build());
    state = state.after(List.of(update));
    return update;
  }

  private LinkChange anyChange() {
    var link = state.link(random.nextInt(state.network().links().size()));
    return LinkChange.newBuilder()
        .setId(link.id())
        .setFrom(random.nextBoolean() ? link.to() : "")
        .setDown(random.nextBoolean())
        .setAvailableMbps(random.nextInt(1000) / 8.0)
        .setMetric(1 + random.nextInt(100))
        .build();
  }

  private String anyNode() {
    return state.node(random.nextInt(state.network().nodes().size())).id();
  }

  private String anyLink() {
    return state.link(random.nextInt(state.network().links().size())).id();
  }
}
