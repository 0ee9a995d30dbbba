package io.altpath.bench.paths;

import java.util.List;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.shortestpath.BidirectionalDijkstraShortestPath;
import org.jgrapht.alg.shortestpath.MartinShortestPath;
import org.jgrapht.alg.shortestpath.SuurballeKDisjointShortestPaths;
import org.jgrapht.alg.shortestpath.YenKShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** JGraphT on the same networks and pairs. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class PeerBenchmark {
  @Param(Problem.USUAL)
  public String network;

  Problem problem;
  private Graph<Integer, DefaultWeightedEdge> graph;
  private Graph<Integer, DefaultWeightedEdge> byLoad;

  @Setup
  public void load() {
    problem = new Problem(network);
    graph = problem.peer(Problem.RANKED);
    byLoad = problem.peer(Problem.SPLIT);
  }

  @Benchmark
  public List<GraphPath<Integer, DefaultWeightedEdge>> yen() {
    problem.advance();
    return new YenKShortestPath<>(graph).getPaths(problem.source, problem.target, Problem.K);
  }

  @Benchmark
  public GraphPath<Integer, DefaultWeightedEdge> dijkstra() {
    problem.advance();
    return new BidirectionalDijkstraShortestPath<>(graph).getPath(problem.source, problem.target);
  }

  @Benchmark
  public List<GraphPath<Integer, DefaultWeightedEdge>> martin() {
    problem.advance();
    return new MartinShortestPath<>(graph, edge -> new double[] {graph.getEdgeWeight(edge), 1})
        .getPaths(problem.source, problem.target);
  }

  @Benchmark
  public List<GraphPath<Integer, DefaultWeightedEdge>> suurballe() {
    problem.advance();
    return new SuurballeKDisjointShortestPaths<>(byLoad)
        .getPaths(problem.source, problem.target, 2);
  }
}
