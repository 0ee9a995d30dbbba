package io.altpath.bench.paths;

import io.altpath.arithmetic.Costs;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/** A network, the classes that are timed on it, and an endless, seeded supply of node pairs. */
final class Problem {
  static final String USUAL = "3000";
  static final int K = 5;

  static final TrafficClass PROTECTED = TrafficClass.builder().paths(K).build();
  static final TrafficClass RANKED = PROTECTED.toBuilder().protect(Set.of()).build();
  static final TrafficClass FIXED =
      PROTECTED.toBuilder().thresholds(fixed(0.05, 0.08, 5, 9)).build();
  static final TrafficClass CHEAPEST =
      FIXED.toBuilder().paths(1).objectives(List.of(Objective.COST)).protect(Set.of()).build();
  static final TrafficClass FRONT = FIXED.toBuilder().hopSlack(TrafficClass.ANY_HOPS).build();
  static final TrafficClass SPLIT =
      TrafficClass.builder().cost(Cost.LOAD).thresholds(fixed(900, 2500, 10, 14)).build();

  final Network network;
  private final Random random = new Random(1);
  int source;
  int target;

  /** Takes a number of nodes to generate, or a topology file. */
  Problem(String name) {
    network =
        TopologyMessages.toNetwork(
            name.chars().allMatch(Character::isDigit)
                ? NetworkGenerator.generate(Integer.parseInt(name), 1)
                : TopologyFile.read(Path.of(name), ReadOptions.NONE).topology());
  }

  int destinations() {
    return network.nodes().size() - 1;
  }

  /** Draws another pair, so that nothing computed for the last one helps. */
  void advance() {
    int nodes = network.nodes().size();
    source = (source + 1 + random.nextInt(nodes - 1)) % nodes;
    target = (source + 1 + random.nextInt(nodes - 1)) % nodes;
  }

  /** Returns the same arcs and costs for JGraphT, keeping the cheapest of parallel arcs. */
  Graph<Integer, DefaultWeightedEdge> peer(TrafficClass trafficClass) {
    var graph =
        new SimpleDirectedWeightedGraph<Integer, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    for (int node = 0; node < network.nodes().size(); node++) {
      graph.addVertex(node);
    }
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      if (trafficClass.admits(network, arc)) {
        ArcState state = Objects.requireNonNull(network.state(arc));
        double cost = (double) Costs.units(trafficClass.cost(), state);
        DefaultWeightedEdge edge = graph.getEdge(network.tail(arc), network.head(arc));
        if (edge == null) {
          graph.setEdgeWeight(graph.addEdge(network.tail(arc), network.head(arc)), cost);
        } else {
          graph.setEdgeWeight(edge, Math.min(cost, graph.getEdgeWeight(edge)));
        }
      }
    }
    return graph;
  }

  private static Map<Objective, Threshold> fixed(
      double cost, double mostCost, int hops, int mostHops) {
    return Map.of(
        Objective.COST,
        new Threshold(cost, mostCost),
        Objective.HOPS,
        new Threshold(hops, mostHops));
  }
}
