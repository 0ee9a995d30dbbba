package io.altpath.search.splitting;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Split;
import io.altpath.search.ranking.PathOrder;
import io.altpath.solver.Solver;
import io.altpath.solver.TestNetwork;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The tables are those of "Traffic splitting in MPLS networks". Costs are in 100,000ths. */
class SelectionTest {
  @Test
  void table1KeepsAllThreeAndSelectsTheSecond() {
    List<Pair> solutions =
        List.of(
            pair(567_24005, 5, 72.52, 6.42697),
            pair(760_20813, 4, 44.52, 4.87697),
            pair(940_87207, 3, 40.52, 3.59157));
    Selection selection = select(solutions, 4, 8, 894_10822, 1622_09253);
    assertEquals(3, kept(selection, solutions).size());
    assertEquals(2, kept(selection, solutions).get(0));
    assertBounds(40.52, 6.42697, selection);
  }

  @Test
  void table2BreaksATieOnDelayByTheWiderPair() {
    List<Pair> solutions =
        List.of(pair(685_24005, 7, 62.52, 6.26236), pair(833_14404, 6, 44.52, 6.26236));
    Selection selection = select(solutions, 4, 8, 894_10822, 1622_09253);
    assertEquals(List.of(1), kept(selection, solutions));
    assertBounds(62.52, 6.26236, selection);
  }

  @Test
  void table3BreaksATieOnBandwidthByTheFasterPair() {
    List<Pair> solutions =
        List.of(
            pair(749_72009, 8, 62.52, 7.63314),
            pair(787_72003, 7, 62.52, 5.96236),
            pair(861_50409, 6, 60.52, 6.16236));
    Selection selection = select(solutions, 5, 9, 1487_28198, 2029_37366);
    assertEquals(List.of(2), kept(selection, solutions));
    assertBounds(62.52, 5.96236, selection);
  }

  // ┌── c ──┐
  // s ─ a ─ b ─ t   The cheapest path, straight across, blocks every other.
  //     └── d ──┘
  @Test
  void aTrapIsEscapedAndSharesFollowTheBottlenecks() {
    Network trap =
        new TestNetwork()
            .links("sa ab bt")
            .link("sc", 5, 1, 30)
            .link("cb", 5, 1, 100)
            .link("ad", 6, 1, 60)
            .link("dt", 6, 1, 100)
            .build();
    Split split =
        new Solver().split(trap, TestNetwork.byMetric().build(), SplitRules.DEFAULT, 0, 3);
    Pair pair = split.candidates().get(0).pair();
    assertEquals(List.of("scbt", "sadt"), TestNetwork.spell(List.of(pair.first(), pair.second())));
    assertEquals(Units.bps(10), pair.firstShareBps(Units.bps(30)));
  }

  private static Selection select(
      List<Pair> solutions, int hops, int maxHopCount, long cost, long maxCost) {
    Map<Objective, Threshold> thresholds =
        Map.of(
            Objective.HOPS,
            new Threshold(hops, maxHopCount),
            Objective.COST,
            new Threshold(cost, maxCost));
    TrafficClass rules = TestNetwork.byMetric().thresholds(thresholds).build();
    return Selection.of(solutions, List.of(), Cost.METRIC, new PathOrder(rules));
  }

  /** Returns the numbers of the solutions that pass the second level, best first. */
  private static List<Integer> kept(Selection selection, List<Pair> solutions) {
    List<Integer> hops = solutions.stream().map(Pair::hops).toList();
    return selection.candidates().stream()
        .filter(candidate -> !candidate.tooNarrow() && !candidate.tooSlow())
        .map(candidate -> hops.indexOf(candidate.pair().hops()) + 1)
        .toList();
  }

  private static void assertBounds(double mbps, double ms, Selection selection) {
    assertEquals(Units.bps(mbps), selection.minBandwidthBps());
    assertEquals(Units.ns(ms), selection.maxDelayNs());
  }

  /** Makes a pair with these figures, of one link that has them and a chain that adds only hops. */
  private static Pair pair(long cost, int hops, double mbps, double ms) {
    TestNetwork builder = new TestNetwork().link(0, hops - 1, TestNetwork.state(cost, ms, mbps));
    for (int i = 0; i < hops - 1; i++) {
      builder.link(i, i + 1, TestNetwork.state(0, 0, 100));
    }
    Network network = builder.build();
    int[] chain = IntStream.range(1, hops).map(link -> 2 * link).toArray();
    return new Pair(
        Path.of(network, new int[] {0}, 1, null), Path.of(network, chain, hops - 1, null));
  }
}
