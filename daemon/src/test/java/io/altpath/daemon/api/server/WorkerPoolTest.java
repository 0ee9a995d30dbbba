package io.altpath.daemon.api.server;

import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.network;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.solver.Solver;
import io.grpc.Context;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
  @Test
  void searchStopsWhenItsCallEnds() throws Exception {
    Network network = Batches.state(grid(20, 20)).network();
    TrafficClass costly = TrafficClass.builder().paths(256).build();
    try (WorkerPool workers = new WorkerPool("test");
        Context.CancellableContext call = Context.current().withCancellation()) {
      Runnable search =
          () -> {
            Solver solver = WorkerPool.solver();
            call.cancel(null);
            solver.routes(network, costly, 0);
          };
      CompletableFuture<Void> done = call.call(() -> CompletableFuture.runAsync(search, workers));
      assertInstanceOf(
          CancellationException.class,
          assertThrows(CompletionException.class, done::join).getCause());
    }
  }
}
