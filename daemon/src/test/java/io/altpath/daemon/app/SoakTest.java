package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.link;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.nodeDown;
import static io.altpath.daemon.linkstate.Batches.remove;
import static io.altpath.daemon.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.AltpathGrpc.AltpathBlockingStub;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchRequest;
import io.grpc.stub.StreamObserver;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Updates race with lookups and watchers, and every answer is checked at its own generation. */
@Timeout(600)
class SoakTest {
  private static final Topology GRID = grid(4, 5);
  private static final int NODES = 20;
  private static final int LINKS = GRID.getLinksCount();
  private static final int UPDATES = Integer.getInteger("soak.updates", 20_000);
  private static final String CONFIG =
      """
      sources = "n0"
      period = "50ms"
      [stability]
      hold_down = "5ms"
      max_hold_down = "20ms"
      [class.default]
      bandwidth_mbps = 10
      """;

  @TempDir Path directory;

  /** By generation, a bit for each link and then each node that no path may use. */
  private final AtomicLongArray unusable = new AtomicLongArray(UPDATES + 1);

  private final Queue<String> faults = new ConcurrentLinkedQueue<>();
  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicLong pathsChecked = new AtomicLong();
  private final AtomicLong changesChecked = new AtomicLong();
  private final Random random = new Random(1);
  private long down;
  private long full;
  private long removed;

  @Test
  void noLookupSentAfterAnAcknowledgedFailureUsesTheDeadLink() {
    try (RunningDaemon run = new RunningDaemon(directory, GRID, CONFIG)) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> lookups = lookUpUntilDone(run.blocking, done);
      for (int generation = 1; generation <= 400; generation += 2) {
        var path = run.blocking.lookup(to("n19")).getPath();
        String victim = path.getLinks(random.nextInt(path.getHops()));
        unusable.set(generation, bit(victim));
        acknowledged.set(run.blocking.update(down(victim)).getGeneration());
        LookupResponse after = run.blocking.lookup(to("n19"));
        assertTrue(after.hasPath());
        assertFalse(after.getPath().getLinksList().contains(victim));
        acknowledged.set(run.blocking.update(up(victim)).getGeneration());
      }
      done.set(true);
      lookups.join();
    }
    assertEquals(List.of(), List.copyOf(faults));
    assertTrue(pathsChecked.get() > 0);
  }

  @Test
  void mixedUpdatesLeaveNoDeadPathAndAFlatHeap() throws InterruptedException {
    long[] heapBytes = new long[4];
    try (RunningDaemon run = new RunningDaemon(directory, GRID, CONFIG)) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> lookups = lookUpUntilDone(run.blocking, done);
      WatchRequest all = WatchRequest.getDefaultInstance();
      OverloadTest.neverRead(run, AltpathGrpc.getWatchMethod(), all);
      run.async.watch(
          all, observer(done, response -> response.getChangesList().forEach(this::check)));
      int window = 512;
      Semaphore room = new Semaphore(window);
      StreamObserver<UpdateRequest> updates =
          run.async.updateStream(
              observer(
                  done,
                  response -> {
                    acknowledged.set(response.getGeneration());
                    room.release();
                  }));
      int quarter = UPDATES / heapBytes.length;
      for (int generation = 1; generation <= UPDATES; generation++) {
        UpdateRequest batch = nextUpdate();
        unusable.set(generation, down | full | removed);
        assertTrue(room.tryAcquire(60, TimeUnit.SECONDS), faults::toString);
        updates.onNext(batch);
        if (generation % quarter == 0) {
          long sent = generation;
          await("the acknowledgements", () -> acknowledged.get() == sent);
          heapBytes[generation / quarter - 1] = liveHeapBytes();
        }
      }
      done.set(true);
      lookups.join();
    }
    assertEquals(List.of(), faults.stream().limit(5).toList());
    assertTrue(pathsChecked.get() > 0 && changesChecked.get() > NODES);
    long grownBytes = heapBytes[3] - heapBytes[0];
    assertTrue(grownBytes < 2 << 20, "the heap grew by " + grownBytes + " bytes");
    System.out.printf(
        "soak: %d paths checked, %d watched changes, heap grew by %d bytes%n",
        pathsChecked.get(), changesChecked.get(), grownBytes);
  }

  private CompletableFuture<Void> lookUpUntilDone(AltpathBlockingStub stub, AtomicBoolean done) {
    return CompletableFuture.runAsync(
        () -> {
          for (int i = 0; !done.get(); i++) {
            long known = acknowledged.get();
            LookupResponse answer = stub.lookup(to("n" + (1 + i % (NODES - 1))));
            if (answer.getGeneration() < known) {
              faults.add("older than generation " + known + ": " + answer);
            }
            check(answer);
          }
        },
        task -> new Thread(task, "racer").start());
  }

  private void check(RouteChange change) {
    changesChecked.incrementAndGet();
    check(change.getAnswer());
  }

  private void check(LookupResponse answer) {
    long dead = unusable.get((int) answer.getGeneration());
    long used = 0;
    for (String id : answer.getPath().getLinksList()) {
      used |= bit(id);
    }
    for (String id : answer.getPath().getNodesList()) {
      used |= bit(id);
    }
    pathsChecked.addAndGet(answer.hasPath() ? 1 : 0);
    if ((used & dead) != 0) {
      faults.add("dead: " + answer);
    }
  }

  private UpdateRequest nextUpdate() {
    Link link = GRID.getLinks(random.nextInt(LINKS));
    String id = link.getId();
    long bit = bit(id);
    boolean bad = random.nextInt(8) == 0;
    if ((removed & bit) != 0) {
      removed &= ~bit;
      down &= ~bit;
      full &= ~bit;
      return UpdateRequest.newBuilder().addLinks(link).build();
    }
    int kind = random.nextInt(200);
    if (kind == 0) {
      removed |= bit;
      return remove(id);
    } else if (kind < 20) {
      down = bad ? down | bit(link.getTo()) : down & ~bit(link.getTo());
      return nodeDown(link.getTo(), bad);
    } else if (kind < 80) {
      down = bad ? down | bit : down & ~bit;
      return bad ? down(id) : up(id);
    } else if (kind < 160) {
      full = bad ? full | bit : full & ~bit;
      return available(id, bad ? random.nextInt(10) : 10 + random.nextInt(90));
    }
    return metric(id, random.nextInt(100));
  }

  private static long bit(String id) {
    return 1L << Integer.parseInt(id.substring(1)) + (id.startsWith("n") ? LINKS : 0);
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

  private <T> StreamObserver<T> observer(AtomicBoolean done, Consumer<T> each) {
    return new StreamObserver<>() {
      @Override
      public void onNext(T response) {
        each.accept(response);
      }

      @Override
      public void onError(Throwable error) {
        if (!done.get()) {
          faults.add(error.toString());
        }
      }

      @Override
      public void onCompleted() {
        faults.add("a stream ended");
      }
    };
  }
}
