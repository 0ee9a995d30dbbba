package io.altpath.bench.paths;

import static io.altpath.bench.paths.RouteCheck.require;

import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.route.Split;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jgrapht.GraphPath;
import org.jgrapht.graph.DefaultWeightedEdge;

/** Calls the methods that are timed, and confirms what they return. */
final class AnswerCheck {
  private static final int PAIRS = 10;

  private AnswerCheck() {}

  static void confirmTables(String network) {
    SolverBenchmark ours = ours(network);
    Problem problem = new Problem(network);
    confirmTable(problem, Problem.RANKED, ours::rankedTable);
    confirmTable(problem, Problem.PROTECTED, ours::protectedTable);
  }

  static void confirmPairs() {
    SolverBenchmark ours = ours(Problem.USUAL);
    PeerBenchmark peer = new PeerBenchmark();
    peer.network = Problem.USUAL;
    peer.load();
    Cost cost = Problem.FIXED.cost();
    for (int i = 0; i < PAIRS; i++) {
      peer.problem.advance();
      RouteCheck.confirm(peer.problem.network, Problem.FIXED, ours.pair());
      long cheapest = ours.cheapest().paths().get(0).costUnits(cost);
      require(cheapest == (long) peer.dijkstra().getWeight(), "Dijkstra finds another cost");
      confirmFront(ours.front(), peer.martin());
      confirmSplit(ours.split(), peer.suurballe());
    }
  }

  private static SolverBenchmark ours(String network) {
    SolverBenchmark ours = new SolverBenchmark();
    ours.network = network;
    ours.load();
    return ours;
  }

  private static void confirmTable(
      Problem problem, TrafficClass trafficClass, Supplier<List<Route>> timed) {
    List<Route> table = timed.get();
    require(table.size() == problem.destinations(), "a table lacks routes");
    require(table.stream().noneMatch(Route::truncated), "a table is truncated");
    for (int i = 0; i < PAIRS; i++) {
      RouteCheck.confirm(problem.network, trafficClass, table.get(i * table.size() / PAIRS));
    }
  }

  private static void confirmFront(
      Route front, List<GraphPath<Integer, DefaultWeightedEdge>> peer) {
    Set<List<Long>> ours = new HashSet<>();
    for (Path path : front.paths()) {
      ours.add(List.of(path.costUnits(Problem.FRONT.cost()), (long) path.hops()));
    }
    Set<List<Long>> theirs = new HashSet<>();
    for (var path : peer) {
      double cost = path.getEdgeList().stream().mapToDouble(path.getGraph()::getEdgeWeight).sum();
      theirs.add(List.of((long) cost, (long) path.getLength()));
    }
    require(ours.equals(theirs), "Martin finds the front " + theirs + ", not " + ours);
  }

  /** Suurballe's pair may share nodes, and then it only bounds ours. */
  private static void confirmSplit(
      Split split, List<GraphPath<Integer, DefaultWeightedEdge>> peer) {
    require(!split.truncated() && !split.candidates().isEmpty(), "a split is missing");
    long ours =
        split.candidates().stream()
            .mapToLong(c -> c.pair().costUnits(Cost.LOAD))
            .min()
            .orElseThrow();
    long theirs = (long) (peer.get(0).getWeight() + peer.get(1).getWeight());
    Set<Integer> shared = new HashSet<>(peer.get(0).getVertexList());
    shared.retainAll(peer.get(1).getVertexList());
    int fewest =
        split.candidates().stream()
            .mapToInt(c -> Math.min(c.pair().first().hops(), c.pair().second().hops()))
            .min()
            .orElseThrow();
    int longer = Math.max(peer.get(0).getLength(), peer.get(1).getLength());
    boolean feasible = shared.size() == 2 && longer < fewest + Problem.SPLIT.hopSlack();
    require(feasible ? ours == theirs : ours >= theirs, "Suurballe finds another cost");
  }
}
