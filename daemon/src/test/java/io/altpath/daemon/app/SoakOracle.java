package io.altpath.daemon.app;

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

import io.altpath.v1.AltpathGrpc.AltpathBlockingStub;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.grpc.stub.StreamObserver;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;

/** Random updates to a small grid, and a check of every answer at its own generation. */
final class SoakOracle {
  static final Topology GRID = grid(4, 5);
  static final int NODES = 20;
  private static final int LINKS = GRID.getLinksCount();
  static final String CONFIG =
      """
      sources = "n0"
      period = "50ms"
      [stability]
      hold_down = "5ms"
      max_hold_down = "20ms"
      [class.default]
      bandwidth_mbps = 10
      """;

  /** By generation, a bit for each link and then each node that no path may use. */
  final AtomicLongArray unusable;

  final Queue<String> faults = new ConcurrentLinkedQueue<>();
  final AtomicLong acknowledged = new AtomicLong();
  final AtomicLong pathsChecked = new AtomicLong();
  final AtomicLong changesChecked = new AtomicLong();
  final Random random = new Random(1);
  private long down;
  private long full;
  private long removed;

  SoakOracle(int maxGeneration) {
    unusable = new AtomicLongArray(maxGeneration + 1);
  }

  /** Returns a random batch that will make this generation, and notes what it leaves unusable. */
  UpdateRequest nextUpdate(int generation) {
    UpdateRequest batch = nextUpdate();
    unusable.set(generation, down | full | removed);
    return batch;
  }

  CompletableFuture<Void> lookUpUntilDone(AltpathBlockingStub stub, AtomicBoolean done) {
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

  void check(RouteChange change) {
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

  static long bit(String id) {
    return 1L << Integer.parseInt(id.substring(1)) + (id.startsWith("n") ? LINKS : 0);
  }

  <T> StreamObserver<T> observer(AtomicBoolean done, Consumer<T> each) {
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
