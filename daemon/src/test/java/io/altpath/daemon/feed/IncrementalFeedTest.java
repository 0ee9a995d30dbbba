package io.altpath.daemon.feed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashMultiset;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.WholeState;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.UpdateRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Each step from a database to the segment view gives from its last result what it gives whole. */
class IncrementalFeedTest {
  private static final FeedSettings SETTINGS =
      new FeedSettings(
          "bgpls",
          "",
          "",
          Duration.ZERO,
          Duration.ZERO,
          Duration.ZERO,
          IgpTopology.DEFAULT_CLASS_TYPE,
          new FeedOverrides(
              Map.of(), Map.of("r1", NodeRecord.builder("r1").name("one").build()), Map.of()));
  private static final int SEEDS = 30;
  private static final int STEPS = 80;

  @Test
  void randomChangesLeadToWhatIsBuiltWhole() {
    int local = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed * 7919L);
      ChangingIgp igp = new ChangingIgp(random);
      AdjacencyPairing pairing = new AdjacencyPairing();
      FeedTopology converter = new FeedTopology(SETTINGS);
      FeedReconciler reconciler = new FeedReconciler(SETTINGS.name());
      LinkState state = LinkState.EMPTY;
      ForwardingView last = null;
      for (int step = 0; step < STEPS; step++) {
        String place = "seed " + seed + ", step " + step;
        do {
          igp.change();
        } while (random.nextInt(3) == 0);
        LinkStateDatabase database = igp.database();
        FeedReport report = new FeedReport(database, pairing.next(database));
        assertEquals(AdjacencyPairing.pair(database), report.links(), place);

        TopologyRecord topology = converter.next(report, new Warnings());
        TopologyRecord whole = new FeedTopology(SETTINGS).next(report, new Warnings());
        assertEquals(whole.links(), topology.links(), place);
        assertEquals(
            HashMultiset.create(whole.nodes()), HashMultiset.create(topology.nodes()), place);

        ForwardingView view = ForwardingView.of(database, report.links());
        Set<String> changed = last == null ? null : view.changedSince(last, igp.family());
        local += changed != null && changed.size() < ChangingIgp.ROUTERS / 2 ? 1 : 0;
        last = view;
        state =
            state.after(
                List.of(reconciler.updateFor(state, topology, Set.of(), false)),
                random.nextInt(30) == 0 ? null : view);
        assertEquals(Set.copyOf(topology.links()), Set.copyOf(state.topology().links()), place);
        assertEquals(Set.copyOf(topology.nodes()), Set.copyOf(state.topology().nodes()), place);
        WholeState.assertEqualTo(state, place);

        // The operator removes what the routers still forward on, until the feed puts it back.
        if (random.nextInt(4) == 0 && !topology.links().isEmpty()) {
          UpdateRequest removal =
              random.nextInt(5) == 0
                  ? Batches.removeNode(state.node(random.nextInt(topology.nodes().size())).id())
                  : Batches.remove(state.link(random.nextInt(topology.links().size())).id());
          state = state.after(List.of(UpdateMessages.toUpdate(removal)));
          WholeState.assertEqualTo(state, place + ", after a removal");
        }
      }
    }
    assertTrue(local > SEEDS * STEPS / 2, "only " + local + " changes were found to be local");
  }
}
