package io.altpath.bench.paths;

import io.altpath.qos.SplitRules;
import io.altpath.route.Route;
import io.altpath.route.Split;
import io.altpath.solver.Solver;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each call has a new source. Only the compiled graph is kept, as the peer keeps its own. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class SolverBenchmark {
  @Param(Problem.USUAL)
  public String network;

  private final Solver solver = new Solver();
  private Problem problem;

  @Setup
  public void load() {
    problem = new Problem(network);
  }

  @Benchmark
  public List<Route> rankedTable() {
    problem.advance();
    return solver.routes(problem.network, Problem.RANKED, problem.source);
  }

  @Benchmark
  public List<Route> protectedTable() {
    problem.advance();
    return solver.routes(problem.network, Problem.PROTECTED, problem.source);
  }

  @Benchmark
  public Route pair() {
    problem.advance();
    return solver.route(problem.network, Problem.FIXED, problem.source, problem.target);
  }

  @Benchmark
  public Route cheapest() {
    problem.advance();
    return solver.route(problem.network, Problem.CHEAPEST, problem.source, problem.target);
  }

  @Benchmark
  public Route front() {
    problem.advance();
    return solver.paretoFront(problem.network, Problem.FRONT, problem.source, problem.target);
  }

  @Benchmark
  public Split split() {
    problem.advance();
    return solver.split(
        problem.network, Problem.SPLIT, SplitRules.DEFAULT, problem.source, problem.target);
  }
}
