package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.bulkyNodes;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;

import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchRequest;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Clients that stall, flood and send too much, round after round. None of their batches applies.
 */
final class MisbehavingClients implements AutoCloseable {
  private static final int ROUNDS_KEPT_OPEN = 12;

  private final Path socket;
  private final Deque<List<AutoCloseable>> open = new ArrayDeque<>();
  private final Random random = new Random(2);
  private final AtomicBoolean done = new AtomicBoolean();
  private final CompletableFuture<Integer> rounds;
  private final byte[] largePart = bulkyNodes(1000).setMore(true).build().toByteArray();
  private final byte[] tooLargeNetwork =
      UpdateRequest.newBuilder()
          .setReplace(true)
          .addAllLinks(grid(200, 200).getLinksList())
          .build()
          .toByteArray();
  private final byte[] tooLargeMessage = new byte[5 << 20];

  MisbehavingClients(Path socket) {
    this.socket = socket;
    this.rounds = CompletableFuture.supplyAsync(this::run, task -> new Thread(task).start());
  }

  /** Stops, and returns how many rounds there were. */
  int stop() {
    done.set(true);
    return rounds.join();
  }

  @Override
  public void close() throws Exception {
    stop();
    while (!open.isEmpty()) {
      closeOldestRound();
    }
  }

  private int run() {
    int round = 0;
    try {
      for (; !done.get(); round++) {
        open.add(new ArrayList<>());
        misbehave(round, open.getLast());
        Thread.sleep(250);
        if (open.size() > ROUNDS_KEPT_OPEN) {
          closeOldestRound();
        }
      }
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return round;
  }

  private void misbehave(int round, List<AutoCloseable> opened) {
    ManagedChannel channel = RunningDaemon.connect(socket);
    opened.add(channel::shutdownNow);
    for (int i = 0; i < 4; i++) {
      RunningDaemon.rawUpdates(channel, new Collector<>()).onNext(largePart);
    }
    RunningDaemon.rawUpdates(channel, new Collector<>())
        .onNext(round % 8 == 7 ? tooLargeNetwork : tooLargeMessage);
    AltpathGrpc.newStub(channel).update(down("no such link"), new Collector<>());
    for (int i = 0; i < 40; i++) {
      OverloadTest.neverRead(
          channel, AltpathGrpc.getTopologyMethod(), TopologyRequest.getDefaultInstance());
      AltpathGrpc.newStub(channel).updateStream(new Collector<>());
    }
    OverloadTest.neverRead(
        channel, AltpathGrpc.getRoutesMethod(), RoutesRequest.getDefaultInstance());
    OverloadTest.neverRead(
        channel, AltpathGrpc.getWatchMethod(), WatchRequest.getDefaultInstance());
    var lookups = OverloadTest.neverRead(channel, AltpathGrpc.getLookupStreamMethod(), to("n1"));
    Collections.nCopies(3000, to("n19")).forEach(lookups::sendMessage);
    try {
      StallingSender sender = new StallingSender(socket);
      opened.add(sender);
      for (int i = 0; i < 200; i++) {
        sender.begin(i % 10 == 0 ? "UpdateStream" : "Update", 16 << random.nextInt(19));
      }
      // Enough to pass the limit, but in bursts, so that the others too get their turn.
      if (round % 24 == 12) {
        opened.add(new ConnectionFlood(socket, 320));
      }
    } catch (IOException closedByTheDaemon) {
      return;
    }
  }

  private void closeOldestRound() throws Exception {
    for (AutoCloseable each : open.remove()) {
      each.close();
    }
  }
}
