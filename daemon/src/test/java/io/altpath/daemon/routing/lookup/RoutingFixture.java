package io.altpath.daemon.routing.lookup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.altpath.daemon.api.messages.LookupMessages;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.lang.management.ManagementFactory;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The daemon's core with no threads and a clock that moves only when told. */
final class RoutingFixture implements PlanProvider {
  /** Routes from s by metric alone. More keys of the default class may follow. */
  static final String BY_METRIC =
      """
      sources = "s"
      [class.default]
      cost = "metric"
      objectives = "cost"
      """;

  static final LookupQuery TO_T = LookupQuery.of("", "t", "");

  final Solver solver = new Solver();
  final List<Path> planned = new ArrayList<>();
  final Conductor conductor;
  final TableScheduler tables;
  final Lookups lookups;
  private long nowNs = Long.MAX_VALUE - TimeUnit.SECONDS.toNanos(3); // It soon wraps.

  RoutingFixture(Topology topology, String toml) {
    this(topology, toml, MemoryAccount.ofHeap());
  }

  RoutingFixture(Topology topology, String toml, MemoryAccount memory) {
    Configuration config = Configuration.of(topology, toml);
    conductor =
        new Conductor(config.initial(), Journal.NONE, memory, () -> nowNs, InstantSource.system());
    conductor.configure(config.holdDown());
    tables = new TableScheduler(conductor, config.routing(), () -> nowNs);
    lookups = new Lookups(conductor, tables, this);
    pass(0);
  }

  /** Applies batches, and leaves the tables as they are. */
  void update(UpdateRequest... batches) {
    for (UpdateRequest batch : batches) {
      var answer = Batches.submit(conductor, batch);
      conductor.work();
      answer.join();
    }
  }

  /** Lets time pass, waking each agent when it asks to be woken. */
  void pass(long ms) {
    long leftNs = TimeUnit.MILLISECONDS.toNanos(ms);
    while (true) {
      long waitNs = Math.min(conductor.work(), tables.work());
      if (waitNs > leftNs) {
        nowNs += leftNs;
        return;
      }
      nowNs += Math.max(0, waitNs);
      leftNs -= Math.max(0, waitNs);
    }
  }

  static LookupRequest.Builder to(String node) {
    return LookupRequest.newBuilder().setTo(node);
  }

  LookupResponse lookup(LookupRequest.Builder request) {
    return LookupMessages.toMessage(
        lookups.resolve(LookupMessages.toQuery(request.build()), solver));
  }

  /** Looks t up, and fails if that would take a search. */
  LookupResponse atOnce() {
    LookupResult answer = lookups.fromTables(TO_T);
    assertNotNull(answer, "the lookup needs a search");
    return LookupMessages.toMessage(answer);
  }

  /** Returns the links to t, or the reason why there are none. */
  String way() {
    return way(lookup(to("t")));
  }

  static String way(LookupResponse answer) {
    return answer.hasNoPath()
        ? answer.getNoPath().getReason()
        : String.join(" ", answer.getPath().getLinksList());
  }

  StatusResponse status() {
    StatusResponse.Builder status = StatusResponse.newBuilder();
    conductor.addTo(status);
    tables.addTo(status);
    return status.build();
  }

  long recomputes() {
    return status().getCounters().getRecomputes();
  }

  @Override
  public List<Path> choices(String service, String from, String to) {
    return planned;
  }

  /** Asserts that the table gives a position for s to t, and allocates nothing to choose it. */
  public void assertChoosesWithoutAllocating(int position) {
    assertEquals(position, atOnce().getPosition()); // This also loads the classes.
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    int positions = 0;
    for (int i = 0; i < 10_000; i++) {
      NamedClass needs = tables.tableSet().settings().requireClass("");
      RouteTable table = tables.tableSet().table("s", needs);
      positions +=
          table.firstUsable(
              table.destination("t"), conductor.snapshot().settled(), needs, RouteTable.ANY_PATH);
    }
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    assertEquals(10_000 * position, positions);
    assertTrue(bytes < 10_000, bytes + " bytes, though the least object takes 16");
  }
}
