package io.altpath.solver;

import static io.altpath.solver.TestNetwork.byMetric;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Units;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Each explanation names the bound in the way, and a value that would do. */
class NoPathTest {
  // s ─ a ───── t    2 hops, 20 ms, 40 Mb/s
  // └── b ─ c ──┘    3 hops,  3 ms, 10 Mb/s
  private static final Network TWO_WAYS =
      new TestNetwork()
          .link("sa", 1, 10, 40, 7)
          .link("at", 1, 10, 100)
          .link("sb", 1, 1, 10)
          .link("bc", 1, 1, 100)
          .link("ct", 1, 1, 100, 7)
          .build();

  @Test
  void bandwidth() {
    assertEquals(
        "BANDWIDTH: no path from s to t has 50 Mb/s of bandwidth available; the widest has 40 Mb/s",
        why(TWO_WAYS, byMetric().bandwidthBps(Units.bps(50))));
    assertEquals(
        "BANDWIDTH: no path from s to t has 50 Mb/s of bandwidth available; the widest within the"
            + " other bounds has 10 Mb/s",
        why(TWO_WAYS, byMetric().bandwidthBps(Units.bps(50)).maxDelayNs(Units.ns(5))));
    assertEquals(
        "BANDWIDTH: every path from s to t crosses a link with no bandwidth available",
        why(new TestNetwork().link("st", 1, 1, 0).build(), TrafficClass.builder()));
  }

  @Test
  void delayAndHops() {
    assertEquals(
        "DELAY: no path from s to t meets the delay bound of 2.5 ms; the fastest takes 3 ms",
        why(TWO_WAYS, byMetric().maxDelayNs(Units.ns(2.5))));
    assertEquals(
        "DELAY: no path from s to t meets the delay bound of 5 ms; the fastest within the hop bound"
            + " takes 20 ms",
        why(TWO_WAYS, byMetric().maxDelayNs(Units.ns(5)).maxHops(2)));
    assertEquals(
        "HOPS: no path from s to t meets the bound of 1 hop; the shortest within the delay bound has"
            + " 3 hops",
        why(TWO_WAYS, byMetric().maxDelayNs(Units.ns(5)).maxHops(1)));
    ArcState untimed = new ArcState(1, 1, ArcState.UNKNOWN_DELAY, 1);
    assertEquals(
        "DELAY: every path from s to t has a link of unknown delay",
        why(new TestNetwork().link("s", "t", untimed).build(), byMetric().maxDelayNs(1)));
  }

  @Test
  void rulesThatAreNotNumbers() {
    Network line = new TestNetwork().links("sa at").build();
    Map<Objective, Threshold> oneHop = Map.of(Objective.HOPS, new Threshold(1, 1));
    assertEquals(
        List.of(
            "DISCONNECTED: no links lead from s to t",
            "DOWN: node t is down",
            "DOWN: every path from s to t crosses a link or node that is down",
            "OVERLOAD: every path from s to t crosses an overloaded node",
            "AVOID: every path from s to t uses something that is avoided",
            "GROUPS: every path from s to t breaks the admin group rules",
            "UNACCEPTABLE: every path is past an acceptable threshold, and the class takes only"
                + " acceptable paths"),
        List.of(
            why(new TestNetwork().links("sa bt").build(), byMetric()),
            why(line.withNodes(List.of(new Node("t", false, true))), byMetric()),
            why(line.withLinks(List.of(line.link(0).withDown(true))), byMetric()),
            why(line.withNodes(List.of(new Node("a", true, false))), byMetric()),
            why(TWO_WAYS, byMetric().avoidSrlgs(Set.of(7))),
            why(line, byMetric().includeAll(List.of("gold"))),
            why(line, byMetric().acceptableOnly(true).thresholds(oneHop))));
  }

  @Test
  void aCutIsNamed() {
    assertEquals(
        "CUT: every path from s to t uses link ab",
        whyNoPair(
            new TestNetwork().links("sa sc ca ab bt").build(), byMetric(), SplitRules.DEFAULT));
    assertEquals(
        "CUT: every path from s to t uses node a",
        whyNoPair(
            new TestNetwork().links("sa sc ca at ab bt").build(), byMetric(), SplitRules.DEFAULT));
    assertEquals(
        "CUT: every path from s to t uses SRLG 7",
        whyNoPair(TWO_WAYS, byMetric(), new SplitRules(SplitRules.Disjoint.SRLG, 0, 0)));
  }

  @Test
  void aPairsBoundIsNamed() {
    assertEquals(
        "BANDWIDTH: no two disjoint paths from s to t have 51 Mb/s of bandwidth together; the most"
            + " found is 50 Mb/s",
        whyNoPair(TWO_WAYS, byMetric().bandwidthBps(Units.bps(51)), SplitRules.DEFAULT));
    assertEquals(
        "DELAY: no two disjoint paths from s to t meet the delay bound of 19 ms; the fastest two"
            + " found need 20 ms",
        whyNoPair(TWO_WAYS, byMetric().maxDelayNs(Units.ns(19)), SplitRules.DEFAULT));
    assertEquals(
        "HOPS: no two disjoint paths from s to t meet the hop bound of 2, which counts the hop"
            + " slack; the shortest two found need 3 hops",
        whyNoPair(TWO_WAYS, byMetric().hopSlack(0), SplitRules.DEFAULT));
  }

  private static String why(Network network, TrafficClass.Builder rules) {
    return text(new Solver().route(network, rules.build(), 0, network.nodeIndex("t")).noPath());
  }

  private static String whyNoPair(Network network, TrafficClass.Builder rules, SplitRules split) {
    return text(
        new Solver().split(network, rules.build(), split, 0, network.nodeIndex("t")).noPath());
  }

  private static String text(NoPath noPath) {
    return noPath.reason() + ": " + noPath.message();
  }
}
