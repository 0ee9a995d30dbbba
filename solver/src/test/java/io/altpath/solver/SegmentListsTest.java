package io.altpath.solver;

import static io.altpath.solver.RoutePropertiesTest.forEachSeed;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.route.Segment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Lists as such. {@link RoutePropertiesTest} has the search within a limit. */
class SegmentListsTest {
  private final Solver solver = new Solver();

  @Test
  void aListSurvivesFailuresElsewhereAndIsNeverKeptWhenItMisleads() {
    int[] kept = {0};
    forEachSeed(
        200,
        seed -> {
          Random random = new Random(seed);
          Network bare = new RandomCases(seed).network();
          long[] metrics =
              random.longs(2L * bare.links().size(), 0, 6).map(m -> m == 0 ? -1 : m).toArray();
          Network before = withMetrics(bare, metrics);
          int changed = random.nextInt(metrics.length);
          metrics[changed] = random.nextBoolean() ? -1 : 1 + random.nextInt(5);
          Network after = withMetrics(before, metrics);
          ReferenceSegments reference = new ReferenceSegments(after);
          for (Route route :
              solver.routes(before, TestNetwork.byMetric().maxSegments(3).build(), 0)) {
            for (Path path : route.paths()) {
              Path moved = path.in(after);
              boolean mustStay =
                  metrics[changed] < 0
                      && Arrays.stream(path.arcs()).noneMatch(arc -> arc == changed);
              assertTrue(moved.segments().isEmpty() ? !mustStay : reference.isFollowed(moved));
              kept[0] += moved.segments().size();
            }
          }
        });
    assertTrue(kept[0] > 1000);
  }

  @Test
  void aLinkOfMetricZeroIsATie() {
    Network network =
        withMetrics(new TestNetwork().links("ab bc cd").build(), new long[] {1, 1, 1, 1, 0, 0});
    assertEquals(
        List.of(new Segment(0, 1, false), new Segment(1, 2, false)),
        solver.withSegments(Path.of(network, new int[] {0, 2}, 2, null)).segments());
  }

  /** The trees of a network this large are cut short, in other ways for each source. */
  @Test
  void listsInALargeNetworkAgreeWithWholeSearches() {
    Random random = new Random(1);
    Network bare = TestNetwork.grid(70, state -> TestNetwork.state(1 + random.nextInt(9), 1, 100));
    Network network = withMetrics(bare, random.longs(2L * bare.links().size(), 1, 12).toArray());
    Network byIgp =
        network.withLinks(
            IntStream.range(0, bare.links().size())
                .mapToObj(link -> byIgp(network, link))
                .toList());
    TrafficClass two =
        TestNetwork.byMetric()
            .objectives(List.of(Objective.COST))
            .hopSlack(TrafficClass.ANY_HOPS)
            .paths(2)
            .protect(Set.of())
            .build();
    Solver plain = new Solver();
    for (int pair = 0; pair < 12; pair++) {
      Path path =
          solver.withSegments(
              solver
                  .route(network, two, 71 * (pair / 3), 900 + random.nextInt(900))
                  .paths()
                  .get(0));
      for (Segment segment : path.segments()) {
        assertTrue(
            !segment.isNode()
                || isOnlyShortest(plain, byIgp, two, path, segment.start(), segment.end()));
        assertTrue(
            segment.end() == path.hops()
                || !isOnlyShortest(plain, byIgp, two, path, segment.start(), segment.end() + 1));
      }
    }
  }

  @Test
  void frontsAndSplitsRefuseTheLimit() {
    Network network = new TestNetwork().links("ab bc ac").build();
    TrafficClass limited = TrafficClass.builder().maxSegments(2).build();
    assertThrows(IllegalArgumentException.class, () -> solver.paretoFronts(network, limited, 0));
    assertThrows(
        IllegalArgumentException.class,
        () -> solver.split(network, limited, SplitRules.DEFAULT, 0, 1));
    assertEquals(NoPath.Reason.SEGMENTS, solver.route(network, limited, 0, 1).noPath().reason());
  }

  private static boolean isOnlyShortest(
      Solver plain, Network byIgp, TrafficClass two, Path path, int start, int end) {
    List<Path> best = plain.route(byIgp, two, path.node(start), path.node(end)).paths();
    return Arrays.equals(best.get(0).arcs(), Arrays.copyOfRange(path.arcs(), start, end))
        && best.get(0).cost(Cost.METRIC) < best.get(1).cost(Cost.METRIC);
  }

  private static Link byIgp(Network network, int index) {
    Link link = network.link(index);
    SegmentView view = network.segmentView();
    return new Link(
        link.id(),
        link.from(),
        link.to(),
        TestNetwork.state(view.metric(2 * index), 1, 100),
        TestNetwork.state(view.metric(2 * index + 1), 1, 100),
        List.of());
  }

  private static Network withMetrics(Network network, long[] metrics) {
    SegmentView.Builder view = SegmentView.builder(network);
    for (int arc = 0; arc < metrics.length; arc++) {
      view.adjacencySid(arc);
      if (metrics[arc] >= 0) {
        view.arc(arc, metrics[arc], 1);
      }
    }
    for (int node = 0; node < network.nodes().size(); node++) {
      view.node(node, false, 10_000).nodeSid(node, node, 1);
    }
    return network.withSegmentView(view.buildAfter(network));
  }
}
