package io.altpath.daemon.linkstate;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.remove;
import static io.altpath.daemon.linkstate.Batches.removeNode;
import static io.altpath.daemon.linkstate.Batches.together;
import static io.altpath.daemon.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.model.commands.CarrierChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.v1.Node;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class ConductorTest {
  private final List<Command> journal = new ArrayList<>();
  private final Conductor conductor =
      new Conductor(
          Batches.state(THREE_WAYS), (batches, after) -> journal.addAll(batches), () -> 0);

  @Test
  void publishesAndJournalsBeforeItAcknowledges() {
    CompletableFuture<List<Object>> seen =
        Batches.submit(conductor, down("sa"))
            .thenApply(response -> List.of(link("sa").forward().down(), List.copyOf(journal)));
    conductor.work();
    assertEquals(List.of(true, List.of(UpdateMessages.toUpdate(down("sa")))), seen.join());
  }

  @Test
  void removedNodesTakeOnlyTheLinksThatEndThereByThen() {
    for (UpdateRequest batch :
        List.of(removeNode("c"), add("sa s b 1"), add("late a b 1"), removeNode("a"))) {
      assertFalse(Batches.submit(conductor, batch).isDone());
    }
    conductor.work();

    assertEquals(
        List.of("bt", "sa", "sb"),
        conductor.state().network().links().stream().map(link -> link.id()).sorted().toList());
  }

  @Test
  void aFullQueueRefusesAnOfferAndHoldsASubmissionUntilThereIsRoom() {
    Command failure = UpdateMessages.toUpdate(down("sa"));
    for (int i = 0; i < Conductor.QUEUE_CAPACITY; i++) {
      assertFalse(conductor.submit(failure).isDone());
    }
    UpdateSender nobody =
        new UpdateSender() {
          @Override
          public void acknowledge(Receipt receipt) {}

          @Override
          public void refuse(RuntimeException cause) {}
        };
    assertFalse(conductor.offer(() -> failure, nobody));
    CompletableFuture<Receipt> waiting =
        CompletableFuture.supplyAsync(() -> conductor.submit(failure)).thenCompose(sent -> sent);
    while (!waiting.isDone()) {
      conductor.work();
    }

    assertEquals(Conductor.QUEUE_CAPACITY + 1, waiting.join().generation());
  }

  @Test
  void refusedBatchChangesNothing() {
    LinkState before = conductor.state();
    assertEquals(
        "link_changes[1]: unknown link \"nowhere\"",
        refusal(together(remove("sb"), down("sa"), down("nowhere"))));
    assertTrue(refusal(available("sa", Double.NaN)).startsWith("link_changes[0]: available_mbps"));
    assertTrue(refusal(add("sx s x 1")).startsWith("links[0]: to: unknown node \"x\""));
    assertTrue(refusal(change("sa", c -> c.setFrom("t"))).contains("no direction of link \"sa\""));
    assertSame(before, conductor.state());
    assertEquals(List.of(), journal);
  }

  @Test
  void forgetsTheOriginThatHasBeenSilentLongest() {
    for (int origin = 0; origin < LinkStateBuilder.MAX_ORIGINS; origin++) {
      apply(numbered(down("sa"), "o" + origin, 1));
    }
    apply(numbered(down("sa"), "o0", 2));
    apply(numbered(down("sa"), "one more", 1));
    assertTrue(apply(numbered(down("sa"), "o0", 2)).stale());
    assertFalse(apply(numbered(down("sa"), "o1", 1)).stale());
  }

  @Test
  void dropsStaleAndRepeatedBatchesOfEachOrigin() {
    assertFalse(apply(numbered(down("sa"), "igp", 5)).stale());
    assertTrue(apply(numbered(up("sa"), "igp", 5)).stale());
    assertTrue(apply(numbered(up("sa"), "igp", 4)).stale());
    assertTrue(link("sa").forward().down());
    assertFalse(apply(numbered(up("sa"), "probe", 1)).stale());
    assertFalse(apply(numbered(down("sb"), "igp", -1)).stale(), "sequences are unsigned");
    assertEquals(3, conductor.state().generation());
  }

  @Test
  void changesOneDirection() {
    apply(change("sa", c -> c.setFrom("a").setDown(true)));
    assertFalse(link("sa").forward().down());
    assertTrue(link("sa").reverse().down());
  }

  @Test
  void namesFollowEachChangeOfTheNodes() {
    apply(together(named("a", "Porto"), Batches.nodeDown("Porto", true)));
    apply(together(named("a", "Faro"), named("b", "Porto")));
    assertEquals("b", conductor.state().requireId("Porto"));
    assertEquals(
        "remove_nodes[1]: node \"b\" is removed twice",
        refusal(together(removeNode("Porto"), removeNode("b"))));
    assertTrue(
        refusal(together(removeNode("b"), Batches.nodeDown("Porto", true)))
            .contains("unknown node"));
    apply(removeNode("Faro"));
    assertEquals(Network.ABSENT, conductor.state().findNode("a"));
  }

  private static UpdateRequest named(String id, String name) {
    return UpdateRequest.newBuilder().addNodes(Node.newBuilder().setId(id).setName(name)).build();
  }

  @Test
  void lostCarrierOutranksUpdates() {
    conductor.submit(new CarrierChange(Set.of("sa")));
    apply(up("sa"));
    assertTrue(link("sa").forward().down());
    conductor.submit(new CarrierChange(Set.of()));
    conductor.work();
    assertFalse(link("sa").forward().down());
  }

  @Test
  void fullQueuePushesBackAndLosesNothing() {
    List<Long> generations = new ArrayList<>();
    UpdateSender sender =
        new UpdateSender() {
          @Override
          public void acknowledge(Receipt response) {
            generations.add(response.generation());
          }

          @Override
          public void refuse(RuntimeException cause) {
            throw cause;
          }
        };
    int taken = 0;
    while (conductor.offer(() -> UpdateMessages.toUpdate(available("sa", 50)), sender)) {
      taken++;
    }
    conductor.close();
    assertEquals(Conductor.QUEUE_CAPACITY, taken);
    assertEquals(taken, generations.size());
    assertEquals(taken, generations.get(taken - 1));
  }

  @Test
  void batchesOfOneRoundActAsTheyWouldOneByOne() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Conductor together = new Conductor(Batches.state(THREE_WAYS), Journal.NONE, () -> 0);
      Conductor singly = new Conductor(Batches.state(THREE_WAYS), Journal.NONE, () -> 0);
      List<CompletableFuture<Receipt>> answers = new ArrayList<>();
      List<Boolean> refused = new ArrayList<>();
      for (int i = 0; i < 30; i++) {
        UpdateRequest batch = together(randomBatch(random), randomBatch(random));
        answers.add(Batches.submit(together, batch));
        CompletableFuture<Receipt> answer = Batches.submit(singly, batch);
        singly.work();
        refused.add(answer.isCompletedExceptionally());
      }
      together.work();
      String name = "seed " + seed;
      assertEquals(
          refused,
          answers.stream().map(CompletableFuture::isCompletedExceptionally).toList(),
          name);
      assertEquals(singly.state().topology(), together.state().topology(), name);
      assertEquals(singly.state().network().links(), together.state().network().links(), name);
      assertEquals(singly.state().generation(), together.state().generation(), name);
    }
  }

  private static UpdateRequest randomBatch(Random random) {
    String id = THREE_WAYS.getLinks(random.nextInt(6)).getId();
    return switch (random.nextInt(20)) {
      case 0 -> removeNode("c");
      case 1, 2 -> remove(id);
      case 3, 4, 5, 6, 7 -> add(id + " s " + "abt".charAt(random.nextInt(3)) + " 5");
      case 8, 9, 10, 11 -> down(id);
      case 12, 13, 14, 15 -> up(id);
      default -> available(id, random.nextInt(100));
    };
  }

  private static UpdateRequest numbered(UpdateRequest batch, String origin, long sequence) {
    return batch.toBuilder().setOrigin(origin).setSequence(sequence).build();
  }

  private Receipt apply(UpdateRequest batch) {
    CompletableFuture<Receipt> answer = Batches.submit(conductor, batch);
    conductor.work();
    return answer.join();
  }

  private String refusal(UpdateRequest batch) {
    Throwable cause = assertThrows(CompletionException.class, () -> apply(batch)).getCause();
    return assertInstanceOf(BadInputException.class, cause).getMessage();
  }

  private Link link(String id) {
    Network network = conductor.state().network();
    return network.link(network.linkIndex(id));
  }
}
