package io.altpath.bench.load;

import io.altpath.graph.Network;
import io.altpath.v1.LinkChange;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/**
 * Times a failure: an Update that takes down a link of the path in use, and then a Lookup. One
 * lookup of the empty service comes between failures, after the same pause.
 */
final class Failover {
  private static final int WARM_UP_UPDATES = 20_000;
  private static final int FAILURES = 150;
  private static final long PAUSE_MS = 10;

  final Histogram failoversNs = new Histogram(3);
  final Histogram emptyNs = new Histogram(3);
  private final ServiceProcess daemon;
  private final Network network;

  Failover(ServiceProcess daemon, ServiceProcess empty, Network network, Workload workload)
      throws InterruptedException {
    this.daemon = daemon;
    this.network = network;
    for (int i = 0; i < WARM_UP_UPDATES; i++) {
      daemon.blockingStub().update(setDown(network.link(i % network.links().size()).id(), false));
    }
    for (int i = 0; i < FAILURES; i++) {
      awaitTable();
      LookupRequest request = workload.at(i).request();
      LookupResponse before = daemon.blockingStub().lookup(request);
      List<String> links = before.getPath().getLinksList();
      String victim = links.get(i % links.size());
      empty.blockingStub().lookup(request);
      time(emptyNs, done -> empty.stub().lookup(request, new Replies<>(done, done::complete)));
      fail(victim, request);
      daemon.blockingStub().update(setDown(victim, false));
    }
  }

  /** Waits until the last failure's link is back in the table. */
  private void awaitTable() throws InterruptedException {
    StatusResponse status;
    do {
      Thread.sleep(PAUSE_MS);
      status = daemon.blockingStub().status(StatusRequest.getDefaultInstance());
    } while (status.getHeldDown() > 0 || status.getClasses(0).getOutdated());
  }

  private void fail(String victim, LookupRequest request) throws InterruptedException {
    UpdateRequest failure = setDown(victim, true);
    LookupResponse after =
        time(
            failoversNs,
            done -> {
              Consumer<UpdateResponse> lookUp =
                  applied -> daemon.stub().lookup(request, new Replies<>(done, done::complete));
              daemon.stub().update(failure, new Replies<>(done, lookUp));
            });
    Walks.require(network, request, after);
    if (after.getPath().getLinksList().contains(victim)) {
      throw new IllegalStateException("link " + victim + " is down in " + after);
    }
  }

  /** Times calls wholly on the client's thread, so that waking this one does not count. */
  private static LookupResponse time(
      Histogram timesNs, Consumer<CompletableFuture<LookupResponse>> calls)
      throws InterruptedException {
    Thread.sleep(PAUSE_MS);
    return CompletableFuture.completedFuture(calls)
        .thenComposeAsync(
            start -> {
              CompletableFuture<LookupResponse> done = new CompletableFuture<>();
              long startNs = System.nanoTime();
              start.accept(done);
              return done.whenComplete(
                  (answer, error) -> timesNs.recordValue(System.nanoTime() - startNs));
            },
            ServiceProcess.LOOP)
        .orTimeout(1, TimeUnit.MINUTES)
        .join();
  }

  private static UpdateRequest setDown(String link, boolean down) {
    return UpdateRequest.newBuilder()
        .addLinkChanges(LinkChange.newBuilder().setId(link).setDown(down))
        .build();
  }
}
