package io.altpath.search.ranking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.solver.RandomCases;
import io.altpath.solver.TestNetwork;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The two ways to deal with a prefix that crosses its suffix, of which tables seldom need one. */
class PathRankingTest {
  private static final int PATHS = 12;

  private final PathPool pool = new PathPool();
  private Frontier frontier;
  private PathRanking ranking;
  private Guides guides;

  @Test
  void exactPrefixesListWhatTheLazyLoopCheckDoes() {
    int compared = 0;
    for (int seed = 0; seed < 60; seed++) {
      RandomCases cases = new RandomCases(seed);
      Network network = cases.network(30);
      TrafficClass rules = cases.trafficClass().build();
      prepare(network, rules);
      for (int target = 1; target < 30; target++) {
        if (frontier.reaches(target)) {
          int hopLimit = frontier.hopLimit(target, rules);
          guides.reset();
          ranking.startWithExactPrefixes(target, hopLimit);
          List<String> exact = list();
          ranking.startWithLazyLoopCheck(target, hopLimit, 100 * PATHS);
          assertEquals(exact, list(), "seed " + seed + ", target " + target);
          compared += exact.size();
        }
      }
    }
    assertTrue(compared > 2000, "too few paths to test anything");
  }

  /** Every way into either hub from the 300 nodes behind them looks cheap, and has a loop. */
  @Test
  void hubsBesideTheSourceAreLeftOutOnceForAllTargets() {
    TestNetwork builder = new TestNetwork().links("sa sb");
    for (int i = 0; i < 300; i++) {
      builder.link("a", i, TestNetwork.state(1, 1, 100)).link("b", i, TestNetwork.state(9, 1, 100));
    }
    prepare(builder.build(), TestNetwork.byMetric().objectives(List.of(Objective.COST)).build());
    for (int target = 3; target < 303; target++) {
      ranking.startWithLazyLoopCheck(target, TrafficClass.ANY_HOPS, 1);
      assertEquals(PATHS, list().size());
    }
    int withoutA = guides.without(Guides.INTACT, 1, 0);
    assertTrue(withoutA != Labels.NONE && !guides.get(withoutA).frontier().reaches(1));
  }

  private void prepare(Network network, TrafficClass rules) {
    SearchGraph graph = SearchGraph.of(network, rules);
    Budget budget = new Budget(rules, network, () -> false);
    budget.openSearch();
    Blocks blocks = new Blocks(graph);
    blocks.update();
    frontier = new Frontier(graph, budget);
    frontier.grow(0, rules.maxHops(), rules.maxDelayNs(), rules.hopSlack(), new Exclusions(graph));
    guides = new Guides(graph, rules, blocks, budget, frontier, new Frontier(graph, budget));
    guides.reset();
    ranking = new PathRanking(graph, new PathOrder(rules), guides, budget, rules.maxDelayNs());
  }

  private List<String> list() {
    List<String> figures = new ArrayList<>();
    while (figures.size() < PATHS && ranking.next()) {
      int path = ranking.addTo(pool);
      figures.add(ranking.score() + " " + pool.cost(path) + " " + pool.hops(path));
    }
    assertFalse(ranking.isTruncated());
    return figures;
  }
}
