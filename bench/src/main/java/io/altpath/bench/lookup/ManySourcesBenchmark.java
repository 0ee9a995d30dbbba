package io.altpath.bench.lookup;

import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.routing.table.RankedTable;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSlot;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The end of a period after a change: the tables of 16 sources, with backups, on the generated
 * 3,000-node network with K = 5. The collector is the one that the daemon ships with.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 3)
@Measurement(iterations = 4, time = 3)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED", "-XX:+UseSerialGC"})
public class ManySourcesBenchmark {
  private static final int SOURCES = 16;

  @Param({"1", "2"})
  public int threads;

  private final Topology topology = NetworkGenerator.generate(3000, 1);
  private final Configuration oneThread = configuration(1);
  private final Conductor conductor = new Conductor(oneThread.initial());
  private final Semaphore changes = new Semaphore(0);
  private final TableScheduler tables =
      new TableScheduler(conductor, oneThread.routing(), System::nanoTime);
  private int rounds;

  @Setup
  public void configure() {
    tables.configure(configuration(threads).routing());
    tables.onChange(changes::release);
    tables.start();
  }

  @Benchmark
  public void renewAll() throws InterruptedException {
    LinkChange.Builder change = LinkChange.newBuilder().setId(topology.getLinks(0).getId());
    var applied =
        conductor.submit(
            UpdateMessages.toUpdate(
                UpdateRequest.newBuilder()
                    .addLinkChanges(change.setAvailableMbps(1 + rounds++ % 2))
                    .build()));
    conductor.work();
    applied.join();
    while (!tables.tableSet().slots().stream().allMatch(this::isCurrent)) {
      changes.acquire();
    }
  }

  @TearDown
  public void check() {
    long fresh =
        tables.tableSet().slots().stream()
            .map(slot -> (RankedTable) Objects.requireNonNull(slot.table()))
            .filter(table -> table.isCurrent(conductor.snapshot()))
            .filter(table -> table.routes().stream().allMatch(route -> route.paths().size() == 5))
            .count();
    tables.close();
    if (fresh != SOURCES) {
      throw new IllegalStateException("only " + fresh + " tables are fresh and whole");
    }
  }

  private boolean isCurrent(TableSlot slot) {
    RouteTable table = slot.table();
    return table != null && table.isCurrent(conductor.snapshot());
  }

  private Configuration configuration(int solverThreads) {
    String sources =
        topology.getNodesList().stream()
            .limit(SOURCES)
            .map(node -> "'" + node.getId() + "'")
            .collect(Collectors.joining(", "));
    return Configuration.of(
        topology,
        "period = '10ms'\nsources = [%s]\nsolver_threads = %d\nclass.default.paths = 5"
            .formatted(sources, solverThreads));
  }
}
