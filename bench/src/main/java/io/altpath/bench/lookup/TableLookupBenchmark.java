package io.altpath.bench.lookup;

import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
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
import org.openjdk.jmh.annotations.Warmup;

/**
 * From a source's, a destination's and a class's name to the position of the path to use now, on
 * the generated 3,000-node network with K = 5. Run it with {@code -prof gc} to see the allocation.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED")
public class TableLookupBenchmark {
  /** What has happened, since the table was computed, to the first link of many of its paths. */
  @Param({"nothing", "down", "removed"})
  public String change = "nothing";

  private final Topology topology = NetworkGenerator.generate(3000, 1);
  private final String source = topology.getNodes(0).getId();
  private final Configuration config =
      Configuration.of(topology, "sources = '" + source + "'\nclass.default.paths = 5");
  private final Conductor conductor = new Conductor(config.initial());
  private final TableScheduler tables =
      new TableScheduler(conductor, config.routing(), System::nanoTime);
  private final String[] destinations =
      conductor.snapshot().settled().nodes().stream().skip(1).map(Node::id).toArray(String[]::new);
  private int next;

  @Setup
  public void computeAndChange() {
    tables.work();
    RouteTable table = Objects.requireNonNull(tables.tableSet().slots().get(0).table());
    String victim = Objects.requireNonNull(table.listed(1, 0).path()).linkIds().get(0);
    UpdateRequest.Builder batch = UpdateRequest.newBuilder();
    if (change.equals("down")) {
      batch.addLinkChanges(LinkChange.newBuilder().setId(victim).setDown(true));
    } else if (change.equals("removed")) {
      batch.addRemoveLinks(victim);
    }
    var applied = conductor.submit(UpdateMessages.toUpdate(batch.build()));
    conductor.work();
    applied.join();
    for (int destination = 1; destination <= destinations.length; destination++) {
      boolean hit = !change.equals("nothing") && uses(table, destination, 0, victim);
      int position = lookUp();
      if (hit ? position <= 0 || uses(table, destination, position, victim) : position != 0) {
        throw new IllegalStateException("wrong answer for " + destinations[destination - 1]);
      }
    }
  }

  @Benchmark
  public int lookUp() {
    String destination = destinations[next];
    next = next + 1 == destinations.length ? 0 : next + 1;
    Network now = conductor.snapshot().settled();
    TableSet tableSet = tables.tableSet();
    NamedClass namedClass = tableSet.settings().requireClass(NamedClass.DEFAULT_NAME);
    RouteTable table = Objects.requireNonNull(tableSet.table(source, namedClass));
    return table.firstUsable(table.destination(destination), now, namedClass, RouteTable.ANY_PATH);
  }

  private static boolean uses(RouteTable table, int destination, int position, String link) {
    return Objects.requireNonNull(table.listed(destination, position).path())
        .linkIds()
        .contains(link);
  }
}
