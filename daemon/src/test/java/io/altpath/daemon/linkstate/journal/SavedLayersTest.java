package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Layers;
import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.graph.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A restart keeps who owns each link, and what the operator has set, through a snapshot or without.
 */
class SavedLayersTest {
  private static final TopologyRecord ADVERTISED = Batches.state(Batches.THREE_WAYS).topology();

  @TempDir Path directory;
  private final Random random = new Random(1);

  @Test
  void ownersAndLayersSurviveRestarts() {
    LinkState expected = LinkState.EMPTY;
    for (int run = 0; run < 25; run++) {
      try (StateDirectory saved = StateDirectories.open(directory, LinkState.EMPTY)) {
        LinkState state = saved.restored();
        assertEquals(describe(expected), describe(state));
        for (int i = 0; i < 10; i++) {
          List<Command> commands = List.of(randomCommand(state));
          expected = expected.after(commands);
          state = state.after(commands);
          saved.record(commands, state);
        }
      }
    }
  }

  private Command randomCommand(LinkState state) {
    LinkRecord link = ADVERTISED.links().get(random.nextInt(6));
    boolean present = state.network().linkIndex(link.id()) != Network.ABSENT;
    boolean known = present || state.layers().withdrawnLinks().containsKey(link.id());
    int choice = random.nextInt(known ? 6 : 1);
    if (choice == 0) {
      Overlay<LinkDirection> metric = LinkDirection.builder().metric(random.nextInt(2)).build();
      List<LinkRecord> links = List.of(link.map((tail, direction) -> metric.over(direction)));
      return new FeedUpdate(
          "igp", random.nextInt(4) == 0, List.of(), List.of(), ADVERTISED.nodes(), links);
    }
    if (choice == 1 && present) {
      return new FeedUpdate("igp", false, List.of(link.id()), List.of(), List.of(), List.of());
    }
    return UpdateMessages.toUpdate(
        switch (choice) {
          case 2 -> Batches.metric(link.id(), 7);
          case 3 -> Batches.nodeDown(link.from(), random.nextBoolean());
          default ->
              Batches.change(
                  link.id(), change -> change.setFrom(link.to()).setDown(random.nextInt(4) > 0));
        });
  }

  private static List<Object> describe(LinkState state) {
    Layers layers = state.layers();
    List<Object> all =
        new ArrayList<>(List.of(state.generation(), layers.withdrawnLinks().keySet()));
    layers
        .nodes()
        .forEach(node -> all.add(List.of(node.owner(), node.advertised(), node.effective())));
    for (LinkLayers link : Iterables.concat(layers.links(), layers.withdrawnLinks().values())) {
      all.add(List.of(link.owner(), link.advertised().directions(), link.effective().directions()));
    }
    return all;
  }
}
