package io.altpath.daemon.linkstate;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.analysis.generate.GeneratedSids;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.commands.Update;
import io.altpath.graph.SegmentView;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.staleness.ViewChanges;
import java.util.List;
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

  private SegmentView changed(LinkDirection.Builder change) {
    Update update = Update.of(List.of(), List.of(new Update.LinkChange("l0", "", change.build())));
    return state.after(List.of(update)).network().segmentView();
  }
}
