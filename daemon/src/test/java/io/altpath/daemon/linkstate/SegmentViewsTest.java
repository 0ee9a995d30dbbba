package io.altpath.daemon.linkstate;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.analysis.generate.GeneratedSids;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.graph.SegmentView;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.staleness.ViewChanges;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SegmentViewsTest {
  private final LinkState state =
      Batches.state(GeneratedSids.addTo(NetworkGenerator.generate(40, 1)));

  @Test
  void everyPathOfAGeneratedNetworkHasItsLabels() {
    for (Route route :
        new Solver().routes(state.network(), TrafficClass.builder().maxSegments(3).build(), 0)) {
      Path path = route.paths().get(0);
      assertFalse(path.segments().isEmpty());
      path.segments()
          .forEach(
              segment -> {
                int label = state.segments().label(path, segment).orElseThrow();
                assertTrue(
                    segment.isNode()
                        ? label == 16_000 + path.node(segment.end())
                        : label >= 24_000);
              });
    }
  }

  @Test
  void theViewOutlastsWhatRoutersDoNotKnowOf() {
    SegmentView view = state.network().segmentView();
    assertSame(view, changed(LinkDirection.builder().availableMbps(1)));
    assertSame(view, changed(LinkDirection.builder().down(true)));
    assertTrue(ViewChanges.addNoShortcuts(view, changed(LinkDirection.builder().metric(2))));
    assertFalse(ViewChanges.addNoShortcuts(view, changed(LinkDirection.builder().metric(0))));
  }

  @Test
  void aViewThatFollowsRandomChangesEqualsTheOneBuiltWhole() {
    Random random = new Random(1);
    LinkState now = state;
    for (int step = 0; step < 400; step++) {
      List<Update> updates = new ArrayList<>();
      LinkState next = now;
      do {
        Update update = UpdateMessages.toUpdate(anyChange(next, random));
        updates.add(update);
        next = next.after(List.of(update));
      } while (random.nextBoolean());
      now = now.after(updates);
      WholeState.assertEqualTo(now, "step " + step);
    }
  }

  /** Few ids are drawn from, so that one is often used again between other nodes. */
  private static UpdateRequest anyChange(LinkState now, Random random) {
    int nodes = now.network().nodes().size();
    int from = random.nextInt(nodes);
    String node = now.node(from).id();
    String link = now.link(random.nextInt(now.network().links().size())).id();
    UpdateRequest.Builder update = UpdateRequest.newBuilder();
    switch (random.nextInt(12)) {
      case 0, 1 -> update.addRemoveLinks(link);
      case 2, 3, 4, 5 -> {
        String other = now.node((from + 1 + random.nextInt(nodes - 1)) % nodes).id();
        update.addLinks(
            Batches.link("l%d %s %s 3".formatted(random.nextInt(200), node, other)).toBuilder()
                .setLabel(30_000 + from)
                .setDown(random.nextInt(4) == 0));
      }
      case 6 -> update.mergeFrom(Batches.metric(link, 1 + random.nextInt(5)));
      case 7 -> update.mergeFrom(random.nextBoolean() ? Batches.up(link) : Batches.down(link));
      case 8 -> update.mergeFrom(Batches.nodeDown(node, random.nextBoolean()));
      default -> {
        if (random.nextInt(8) == 0) {
          update.addRemoveNodes(node);
        }
        update
            .addNodesBuilder()
            .setId(node)
            .setSidIndex(random.nextInt(4) == 0 ? random.nextInt(60) : from)
            .setOverloaded(random.nextInt(4) == 0)
            .setDown(random.nextInt(4) == 0)
            .addSrgbBuilder()
            .setFirst(16_000)
            .setSize(1 + random.nextInt(100));
      }
    }
    return update.build();
  }

  private SegmentView changed(LinkDirection.Builder change) {
    Update update = Update.of(List.of(), List.of(new Update.LinkChange("l0", "", change.build())));
    return state.after(List.of(update)).network().segmentView();
  }
}
