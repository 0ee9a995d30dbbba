package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchRequest;
import io.grpc.stub.StreamObserver;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Updates race with lookups and watchers, and every answer is checked at its own generation. */
@Timeout(600)
class SoakTest {
  private static final int UPDATES = Integer.getInteger("soak.updates", 20_000);
  @TempDir Path directory;

  private final SoakOracle oracle = new SoakOracle(UPDATES);

  @Test
  void noLookupSentAfterAnAcknowledgedFailureUsesTheDeadLink() {
    try (RunningDaemon run = new RunningDaemon(directory, SoakOracle.GRID, SoakOracle.CONFIG)) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> lookups = oracle.lookUpUntilDone(run.blocking, done);
      for (int generation = 1; generation <= 400; generation += 2) {
        var path = run.blocking.lookup(to("n19")).getPath();
        String victim = path.getLinks(oracle.random.nextInt(path.getHops()));
        oracle.unusable.set(generation, SoakOracle.bit(victim));
        oracle.acknowledged.set(run.blocking.update(down(victim)).getGeneration());
        LookupResponse after = run.blocking.lookup(to("n19"));
        assertTrue(after.hasPath());
        assertFalse(after.getPath().getLinksList().contains(victim));
        oracle.acknowledged.set(run.blocking.update(up(victim)).getGeneration());
      }
      done.set(true);
      lookups.join();
    }
    assertEquals(List.of(), List.copyOf(oracle.faults));
    assertTrue(oracle.pathsChecked.get() > 0);
  }

  @Test
  void mixedUpdatesLeaveNoDeadPathAndAFlatHeap() throws InterruptedException {
    long[] heapBytes = new long[4];
    try (RunningDaemon run = new RunningDaemon(directory, SoakOracle.GRID, SoakOracle.CONFIG)) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> lookups = oracle.lookUpUntilDone(run.blocking, done);
      WatchRequest all = WatchRequest.getDefaultInstance();
      OverloadTest.neverRead(run, AltpathGrpc.getWatchMethod(), all);
      run.async.watch(
          all, oracle.observer(done, response -> response.getChangesList().forEach(oracle::check)));
      int window = 512;
      Semaphore room = new Semaphore(window);
      StreamObserver<UpdateRequest> updates =
          run.async.updateStream(
              oracle.observer(
                  done,
                  response -> {
                    oracle.acknowledged.set(response.getGeneration());
                    room.release();
                  }));
      int quarter = UPDATES / heapBytes.length;
      for (int generation = 1; generation <= UPDATES; generation++) {
        UpdateRequest batch = oracle.nextUpdate(generation);
        assertTrue(room.tryAcquire(60, TimeUnit.SECONDS), oracle.faults::toString);
        updates.onNext(batch);
        if (generation % quarter == 0) {
          long sent = generation;
          await("the acknowledgements", () -> oracle.acknowledged.get() == sent);
          heapBytes[generation / quarter - 1] = liveHeapBytes();
        }
      }
      done.set(true);
      lookups.join();
    }
    assertEquals(List.of(), oracle.faults.stream().limit(5).toList());
    assertTrue(oracle.pathsChecked.get() > 0 && oracle.changesChecked.get() > SoakOracle.NODES);
    long grownBytes = heapBytes[3] - heapBytes[0];
    assertTrue(grownBytes < 2 << 20, "the heap grew by " + grownBytes + " bytes");
    System.out.printf(
        "soak: %d paths checked, %d watched changes, heap grew by %d bytes%n",
        oracle.pathsChecked.get(), oracle.changesChecked.get(), grownBytes);
  }

  /** The serial collector leaves some garbage in place in three of every four full collections. */
  private static long liveHeapBytes() {
    return LongStream.generate(SoakTest::collectedHeapBytes).limit(4).min().orElseThrow();
  }

  private static long collectedHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
