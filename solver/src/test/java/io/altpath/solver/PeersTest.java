package io.altpath.solver;

import static io.altpath.solver.RoutePropertiesTest.forEachSeed;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.route.Split;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.MartinShortestPath;
import org.jgrapht.alg.shortestpath.SuurballeKDisjointShortestPaths;
import org.jgrapht.alg.shortestpath.YenKShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;
import org.junit.jupiter.api.Test;

/** Agreement with JGraphT, on networks too large to enumerate. */
class PeersTest {
  private static final int NODES = 60;
  private static final TrafficClass RULES =
      TestNetwork.byMetric()
          .objectives(List.of(Objective.COST))
          .hopSlack(TrafficClass.ANY_HOPS)
          .paths(8)
          .build();

  private final Solver solver = new Solver();
  private Network network;
  private Graph<Integer, DefaultWeightedEdge> peer;

  @Test
  void oneObjectiveGivesYensPaths() {
    forEachSeed(
        6,
        seed -> {
          draw(seed);
          var yen = new YenKShortestPath<>(peer);
          for (Route route : solver.routes(network, RULES, 0)) {
            assertEquals(
                yen.getPaths(0, route.destination(), 8).stream().map(GraphPath::getWeight).toList(),
                route.paths().stream().map(path -> path.cost(Cost.METRIC)).toList());
          }
        });
  }

  @Test
  void frontsAreMartins() {
    forEachSeed(
        20,
        seed -> {
          draw(seed);
          var martin =
              new MartinShortestPath<>(peer, edge -> new double[] {peer.getEdgeWeight(edge), 1})
                  .getPaths(0);
          for (Route route : solver.paretoFronts(network, RULES, 0)) {
            assertEquals(
                martin.getPaths(route.destination()).stream()
                    .map(path -> weight(path) + " in " + path.getLength())
                    .collect(Collectors.toSet()),
                route.paths().stream()
                    .map(path -> path.cost(Cost.METRIC) + " in " + path.hops())
                    .collect(Collectors.toSet()));
          }
        });
  }

  @Test
  void theCheapestLinkDisjointPairIsSuurballes() {
    SplitRules byLink = new SplitRules(SplitRules.Disjoint.LINK, 0, 0);
    forEachSeed(
        10,
        seed -> {
          draw(seed);
          for (Split split : solver.splits(network, RULES, byLink, 0)) {
            var paths =
                new SuurballeKDisjointShortestPaths<>(peer).getPaths(0, split.destination(), 2);
            assertEquals(
                paths.size() == 2 ? (long) (weight(paths.get(0)) + weight(paths.get(1))) : -1,
                split.candidates().stream()
                    .mapToLong(candidate -> candidate.pair().costUnits(Cost.METRIC))
                    .min()
                    .orElse(-1));
          }
        });
  }

  private double weight(GraphPath<Integer, DefaultWeightedEdge> path) {
    return path.getEdgeList().stream().mapToDouble(peer::getEdgeWeight).sum();
  }

  /** A random tree with as many links again, which leaves stubs and cut nodes. */
  private void draw(int seed) {
    Random random = new Random(seed);
    TestNetwork builder = new TestNetwork();
    peer = new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    for (int node = 0; node < NODES; node++) {
      builder.node(new Node("" + node));
      peer.addVertex(node);
    }
    for (int i = 1; i < 2 * NODES; i++) {
      int a = i < NODES ? i : random.nextInt(NODES);
      int b = random.nextInt(Math.min(i, NODES));
      if (a != b && !peer.containsEdge(a, b)) {
        int metric = 1 + random.nextInt(1 + random.nextInt(100));
        builder.link(a, b, TestNetwork.state(metric, 1, 100));
        Graphs.addEdge(peer, a, b, metric);
        Graphs.addEdge(peer, b, a, metric);
      }
    }
    network = builder.build();
  }
}
