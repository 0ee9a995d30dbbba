package io.altpath.bench.paths;

import io.altpath.daemon.analysis.generate.BandwidthDistribution;
import io.altpath.daemon.analysis.generate.LinkLayout;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * Repeats the experiment of Clímaco, Craveirinha and Pascoal, "A bicriterion approach for routing
 * problems in multimedia networks": how many non-dominated paths does a video call have? An
 * argument names the distribution of bandwidths.
 */
public final class FrontSizes {
  private static final int SEEDS = 10;
  private static final int[] SLACKS = {2, 4};
  private static final int DELAY_BOUNDS = 11;
  private static final int COLUMNS = 5;
  private static final int PAIRS_PER_SOURCE = 60;

  private FrontSizes() {}

  public static void main(String[] args) {
    BandwidthDistribution bandwidths =
        args.length == 0
            ? BandwidthDistribution.UNIFORM
            : BandwidthDistribution.valueOf(args[0].toUpperCase(Locale.ROOT));
    System.out.println("| Nodes | Slack | Delay | Problems | 0 | 1 | 2 | 3 | More |");
    System.out.println("|---".repeat(4 + COLUMNS) + "|");
    int[][][] total = new int[SLACKS.length][DELAY_BOUNDS][COLUMNS];
    for (int nodes = 500; nodes <= 3000; nodes += 500) {
      int[][][] counts = new int[SLACKS.length][DELAY_BOUNDS][COLUMNS];
      for (int seed = 1; seed <= SEEDS; seed++) {
        LinkLayout layout = LinkLayout.RANDOM;
        var topology =
            NetworkGenerator.generate(nodes, seed, layout, layout.defaultDegree(), bandwidths);
        solve(TopologyMessages.toNetwork(topology), seed, counts, total);
      }
      print(Integer.toString(nodes), counts);
    }
    print("all", total);
  }

  private static void solve(Network network, int seed, int[][][] counts, int[][][] total) {
    int nodes = network.nodes().size();
    Solver solver = new Solver();
    for (int slack = 0; slack < SLACKS.length; slack++) {
      for (int bound = 0; bound < DELAY_BOUNDS; bound++) {
        TrafficClass video = video(SLACKS[slack], delayMs(bound));
        Random pairs = new Random(seed);
        List<Route> fronts = List.of();
        for (int i = 0; i < nodes * nodes / 25_000; i++) {
          if (i % PAIRS_PER_SOURCE == 0) {
            fronts = solver.paretoFronts(network, video, pairs.nextInt(nodes));
          }
          Route front = fronts.get(pairs.nextInt(fronts.size()));
          RouteCheck.require(!front.truncated(), "a front is truncated");
          int column = Math.min(front.paths().size(), COLUMNS - 1);
          counts[slack][bound][column]++;
          total[slack][bound][column]++;
        }
      }
    }
  }

  private static TrafficClass video(int slack, int delayMs) {
    Threshold any = new Threshold(0, 0);
    return TrafficClass.builder()
        .bandwidthBps(Units.bps(1.5))
        .maxDelayNs(Units.ns(delayMs))
        .hopSlack(slack)
        .thresholds(Map.of(Objective.COST, any, Objective.HOPS, any))
        .build();
  }

  private static int delayMs(int bound) {
    return 10 + 5 * bound;
  }

  private static void print(String nodes, int[][][] counts) {
    for (int slack = 0; slack < SLACKS.length; slack++) {
      for (int bound = 0; bound < DELAY_BOUNDS; bound++) {
        int problems = Arrays.stream(counts[slack][bound]).sum();
        System.out.printf(
            Locale.ROOT,
            "| %s | %d | %d ms | %d |",
            nodes,
            SLACKS[slack],
            delayMs(bound),
            problems);
        for (int count : counts[slack][bound]) {
          System.out.printf(Locale.ROOT, " %.1f%% |", 100.0 * count / problems);
        }
        System.out.println();
      }
    }
  }
}
