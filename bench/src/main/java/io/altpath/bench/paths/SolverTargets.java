package io.altpath.bench.paths;

import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints the solver's rows of the performance table. An argument names a folder of real maps. */
public final class SolverTargets {
  private static final List<String> MAPS = List.of("rf1239.graph", "Kdl.graphml", "world.json");
  private static final String LARGE = "30000";
  private static final int TURNS = 3;

  private record Times(double ours, double theirs) {}

  private SolverTargets() {}

  public static void main(String[] args) throws Exception {
    System.out.println("| Work | altpath | Peer | Ratio | Target |\n|---|---|---|---|---|");
    AnswerCheck.confirmTables(Problem.USUAL);
    AnswerCheck.confirmPairs();
    Problem usual = new Problem(Problem.USUAL);
    double yen = peer("yen", Problem.USUAL);
    double table = ours("protectedTable", Problem.USUAL);
    double ranked = ours("rankedTable", Problem.USUAL);
    faster("Table, ranking only, a destination", ranked / usual.destinations(), "Yen", yen, 1500);
    faster("Table with backups, a destination", table / usual.destinations(), "Yen", yen, 500);
    for (String map : MAPS) {
      realMap(map, args.length == 0 ? Optional.empty() : find(Path.of(args[0]), map));
    }
    faster("Cold pair with backups", ours("pair", Problem.USUAL), "Yen", yen, 20);
    pairRow("Cold pair, K = 1, cost alone", "cheapest", "bidirectional Dijkstra", "dijkstra", 2);
    pairRow("Cold Pareto front", "front", "Martin", "martin", 10);
    Times split =
        inTurns(() -> ours("split", Problem.USUAL), () -> peer("suurballe", Problem.USUAL));
    faster("Cold split", split.ours(), "Suurballe", split.theirs(), 3);
    Times threads =
        inTurns(
            () -> time(SolverBenchmark.class, "protectedTable", Problem.USUAL, 2) / 2,
            () -> ours("protectedTable", Problem.USUAL));
    faster("Tables on two threads, a table", threads.ours(), "one thread", threads.theirs(), 1.7);
    scaling(usual);
  }

  /** For ratios near their targets, which a drift in the machine's speed could decide. */
  private static Times inTurns(Callable<Double> ours, Callable<Double> theirs) throws Exception {
    List<Times> turns = new ArrayList<>();
    for (int turn = 0; turn < TURNS; turn++) {
      turns.add(new Times(ours.call(), theirs.call()));
    }
    turns.sort(Comparator.comparingDouble(times -> times.theirs() / times.ours()));
    return turns.get(TURNS / 2);
  }

  private static void realMap(String map, Optional<Path> file) throws RunnerException {
    String work = "Table with backups on " + map + ", a destination";
    if (file.isEmpty()) {
      System.out.println("| " + work + " | skipped: give a folder that holds it | | | |");
      return;
    }
    String network = file.get().toString();
    AnswerCheck.confirmTables(network);
    double each = ours("protectedTable", network) / new Problem(network).destinations();
    faster(work, each, "Yen", peer("yen", network), 100);
  }

  private static void pairRow(String work, String ours, String peerName, String peer, double target)
      throws RunnerException {
    faster(work, ours(ours, Problem.USUAL), peerName, peer(peer, Problem.USUAL), target);
  }

  private static void scaling(Problem usual) throws Exception {
    AnswerCheck.confirmTables(LARGE);
    Times table =
        inTurns(() -> ours("protectedTable", LARGE), () -> ours("protectedTable", Problem.USUAL));
    String large = "Table at 30,000 nodes, ";
    String peer = "at 3,000: ";
    atMost(
        large + "time",
        duration(table.ours()),
        peer + duration(table.theirs()),
        table.ours() / table.theirs(),
        25);
    double bytes = (double) Memory.ofTable(new Problem(LARGE));
    double usualBytes = (double) Memory.ofTable(usual);
    atMost(
        large + "memory", mebibytes(bytes), peer + mebibytes(usualBytes), bytes / usualBytes, 15);
    print(
        "| Garbage from a warm table, a destination | %.1f bytes | | | none |",
        Memory.garbage(usual, Problem.PROTECTED));
    print(
        "| The same with fixed thresholds | %.1f bytes | | | none |",
        Memory.garbage(usual, Problem.FIXED));
  }

  private static void faster(
      String work, double micros, String peer, double theirs, double target) {
    double ratio = theirs / micros;
    print(
        "| %s | %s | %s: %s | %s faster | %s%s |",
        work,
        duration(micros),
        peer,
        duration(theirs),
        times(ratio),
        times(target),
        verdict(ratio >= target));
  }

  private static void atMost(String work, String ours, String peer, double ratio, double most) {
    print(
        "| %s | %s | %s | %s | at most %s%s |",
        work, ours, peer, times(ratio), times(most), verdict(ratio <= most));
  }

  private static double ours(String method, String network) throws RunnerException {
    return time(SolverBenchmark.class, method, network, 1);
  }

  private static double peer(String method, String network) throws RunnerException {
    return time(PeerBenchmark.class, method, network, 1);
  }

  /** Returns the mean microseconds of a call, in a JVM of its own. */
  private static double time(Class<?> benchmark, String method, String network, int threads)
      throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(benchmark.getName() + "." + method + "$")
                .param("network", network)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .threads(threads)
                .forks(1)
                .jvmArgs("-XX:+UseSerialGC", "-Xms1g", "-Xmx1g")
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getScore();
  }

  static Optional<Path> find(Path folder, String name) throws IOException {
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return files.filter(file -> file.endsWith(name)).findFirst().map(Path::toAbsolutePath);
    }
  }

  private static String verdict(boolean met) {
    return met ? "" : ", missed";
  }

  private static String times(double ratio) {
    return String.format(Locale.ROOT, ratio < 10 ? "%.2f×" : "%,.0f×", ratio);
  }

  private static String duration(double micros) {
    double value = micros < 1000 ? micros : micros / 1000;
    return String.format(Locale.ROOT, value < 100 ? "%.1f" : "%,.0f", value)
        + (micros < 1000 ? " µs" : " ms");
  }

  private static String mebibytes(double bytes) {
    return String.format(Locale.ROOT, "%.1f MiB", bytes / (1 << 20));
  }

  @FormatMethod
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
