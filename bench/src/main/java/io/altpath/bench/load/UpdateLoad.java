package io.altpath.bench.load;

import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LinkChange;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.HdrHistogram.Histogram;

/**
 * Sends lookups at a fixed rate to either service while the daemon takes 1,000 updates a second. Of
 * every 20 updates one fails a link, one restores a link, and the rest change bandwidths, so the
 * daemon recomputes throughout.
 */
final class UpdateLoad implements AutoCloseable {
  static final int LOOKUPS_PER_UPDATE = 4;
  private static final long UPDATE_GAP_NS = 1_000_000;
  private static final int CYCLE = 20;
  private static final int UPDATES_DOWN = 5 * CYCLE + 1;

  private final Network network;
  private final Random random = new Random(2);
  private final List<Link> victims;
  private final Map<String, Long> failingGeneration = new HashMap<>();
  private final long firstGeneration;
  private final ManagedChannel channel;
  private final StreamObserver<UpdateRequest> updates;
  private final CompletableFuture<Boolean> failure = new CompletableFuture<>();
  private int sent;
  private volatile long acknowledgedGeneration;

  UpdateLoad(ServiceProcess daemon, Network network) {
    this.network = network;
    this.victims = new ArrayList<>(network.links());
    Collections.shuffle(victims, random);
    this.firstGeneration =
        daemon.blockingStub().status(StatusRequest.getDefaultInstance()).getGeneration() + 1;
    for (int i = 0; i < victims.size(); i++) {
      failingGeneration.put(victims.get(i).id(), firstGeneration + (long) i * CYCLE);
    }
    this.channel = daemon.connect();
    this.updates =
        AltpathGrpc.newStub(channel)
            .updateStream(
                new Replies<UpdateResponse>(
                    failure, applied -> acknowledgedGeneration = applied.getGeneration()));
  }

  /** Returns the round trips in ns. No lookup waits for another, so a stall delays many. */
  Histogram run(
      ServiceProcess target,
      Workload workload,
      Duration time,
      BiConsumer<Workload.Question, LookupResponse> check) {
    int count = (int) (time.toNanos() / UPDATE_GAP_NS) * LOOKUPS_PER_UPDATE;
    Histogram roundTripsNs = new Histogram(3);
    CompletableFuture<Histogram> done = new CompletableFuture<>();
    long startNs = System.nanoTime();
    for (int i = 0; i < count; i++) {
      long dueNs = startNs + i * UPDATE_GAP_NS / LOOKUPS_PER_UPDATE;
      while (System.nanoTime() < dueNs) {
        LockSupport.parkNanos(dueNs - System.nanoTime());
      }
      Workload.Question question = workload.at(i);
      long sentNs = System.nanoTime();
      Replies<LookupResponse> reply =
          new Replies<>(
              done,
              answer -> {
                roundTripsNs.recordValue(System.nanoTime() - sentNs);
                check.accept(question, answer);
                if (roundTripsNs.getTotalCount() == count) {
                  done.complete(roundTripsNs);
                }
              });
      target.stub().lookup(question.request(), reply);
      if (i % LOOKUPS_PER_UPDATE == 0) {
        updates.onNext(UpdateRequest.newBuilder().addLinkChanges(change(sent++)).build());
      }
    }
    return done.orTimeout(1, TimeUnit.MINUTES).join();
  }

  /** Checks that an answer joins the two nodes by links that are up in its generation. */
  void check(Workload.Question question, LookupResponse answer) {
    LookupRequest request = question.request();
    Walks.require(network, request, answer);
    for (String link : answer.getPath().getLinksList()) {
      long age = answer.getGeneration() - failingGeneration.getOrDefault(link, Long.MAX_VALUE);
      if (age >= 0 && age < UPDATES_DOWN) {
        throw new IllegalStateException("link " + link + " is down in " + answer);
      }
    }
  }

  /** Requires that the daemon has kept up, with each update a generation of its own. */
  @Override
  public void close() {
    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    failure.getNow(false);
    channel.shutdownNow();
    long applied = acknowledgedGeneration - firstGeneration + 1;
    if (applied != sent) {
      throw new IllegalStateException(applied + " of " + sent + " updates were applied");
    }
  }

  private LinkChange.Builder change(int index) {
    LinkChange.Builder change = LinkChange.newBuilder();
    if (index % CYCLE == 0) {
      return change.setId(victims.get(index / CYCLE).id()).setDown(true);
    }
    if (index >= UPDATES_DOWN && (index - UPDATES_DOWN) % CYCLE == 0) {
      return change.setId(victims.get((index - UPDATES_DOWN) / CYCLE).id()).setDown(false);
    }
    Link link = victims.get(random.nextInt(victims.size()));
    double mbps = Units.mbps(link.forward().availableBps());
    return change.setId(link.id()).setAvailableMbps(mbps * random.nextDouble(0.5, 1));
  }
}
