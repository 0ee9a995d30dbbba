package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.BY_METRIC;
import static io.altpath.daemon.app.RunningDaemon.assertRefused;
import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.removeNode;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Node;
import io.altpath.v1.RouteChange;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.grpc.Status.Code;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What does not fit in the account is refused or left out, and the daemon goes on. */
@Timeout(120)
class MemoryTest {
  @TempDir Path directory;

  private final MemoryAccount memory = new MemoryAccount(8 << 20);

  @Test
  void aFullNetworkCannotGrowButTakesEveryFailure() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC, memory);
        MemoryGrant rest = memory.open(MemoryUse.NETWORK)) {
      UpdateRequest large =
          UpdateRequest.newBuilder()
              .setReplace(true)
              .addAllLinks(grid(60, 60).getLinksList())
              .build();
      assertRefused(
          Code.RESOURCE_EXHAUSTED, "needs a heap of about", () -> run.blocking.update(large));
      rest.force(memory.limitBytes());
      assertRefused(
          Code.RESOURCE_EXHAUSTED, "needs a heap", () -> run.blocking.update(add("st s t 99")));

      run.blocking.update(down("sa"));
      run.blocking.update(removeNode("b"));
      assertEquals("sc ct", run.way());
      StatusResponse status = run.blocking.status(StatusRequest.getDefaultInstance());
      assertEquals(2, status.getCounters().getRefusedUpdates());
      assertEquals(8 << 20, status.getMemory().getLimitBytes());
      assertTrue(status.getMemory().getReservedBytesOrThrow("network") > 8 << 20);
      assertTrue(status.getPartsList().stream().anyMatch(part -> part.getName().equals("memory")));
    }
  }

  @Test
  void anAnswerIsChargedForWhatItHoldsAndNotForItsEstimate() {
    // A line, so every link's groups are unprotected risks of each route across it.
    Topology.Builder line = grid(1, 100).toBuilder();
    for (int i = 0; i < 50 * line.getLinksCount(); i++) {
      line.getLinksBuilder(i / 50).addSrlgs(i);
    }
    try (RunningDaemon run = new RunningDaemon(directory, line.build(), "", memory)) {
      RoutesRequest all = RoutesRequest.newBuilder().setFrom("n0").build();
      assertRefused(
          Code.RESOURCE_EXHAUSTED,
          "ask for one destination",
          () -> run.blocking.routes(all).next());
      assertEquals(
          1, run.blocking.routes(all.toBuilder().setTo("n99").build()).next().getRoutesCount());
    }
  }

  @Test
  void aRouteWhoseTableIsLeftOutIsNotReportedGone() {
    try (RunningDaemon run =
        new RunningDaemon(directory, THREE_WAYS, "sources = '*'\n", new MemoryAccount(24 << 20))) {
      WatchRequest one = WatchRequest.newBuilder().setFrom("t").setTo("s").build();
      Iterator<WatchResponse> narrow = run.blocking.watch(one);
      String first = narrow.next().getChanges(0).getAnswer().getPath().getLinks(0);
      UpdateRequest.Builder many = UpdateRequest.newBuilder();
      // With more than a million routes, not every source can have a table.
      IntStream.range(0, 1100).forEach(i -> many.addNodesBuilder().setId("x" + i));
      run.blocking.update(
          many.setReplace(true)
              .addAllNodes(
                  Stream.of("s", "a", "b", "c", "t")
                      .map(id -> Node.newBuilder().setId(id).build())
                      .toList())
              .addAllLinks(THREE_WAYS.getLinksList())
              .build());
      await(
          "the tables",
          () ->
              run.daemon.status().getPartsList().stream()
                  .anyMatch(part -> part.getName().equals("tables")));
      run.blocking.update(down(first));

      LookupResponse held;
      do {
        RouteChange change = narrow.next().getChanges(0);
        assertTrue(change.hasAnswer());
        held = change.getAnswer();
      } while (held.getPath().getLinksList().contains(first));
      assertEquals(
          run.blocking.lookup(to("s").toBuilder().setFrom("t").build()).getPath(), held.getPath());
    }
  }
}
