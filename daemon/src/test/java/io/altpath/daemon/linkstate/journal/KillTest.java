package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.api.client.UnavailableException;
import io.altpath.daemon.cli.Main;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.NodeChange;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills real daemons in a stream of updates. {@code -Dkills=20} makes a longer run. */
class KillTest {
  private static final int KILLS = Integer.getInteger("kills", 4);
  private static final int IN_FLIGHT = 32;

  /** Makes batches so bulky that the file is rewritten again and again. */
  private static final int IDLE_CHANGES = 600;

  @TempDir Path directory;

  private final Random random = new Random(7);

  /** By generation: every state that was sent and may have been applied. */
  private final List<LinkState> sent = new ArrayList<>(List.of(LinkState.EMPTY));

  private volatile long acknowledged;

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void noAcknowledgedUpdateIsLost() throws Exception {
    for (int kill = 0; kill <= KILLS; kill++) {
      Process daemon = serve();
      try (DaemonClient client = connect(daemon)) {
        int generation = (int) generation(client);
        assertTrue(generation >= acknowledged, generation + " is before " + acknowledged);
        assertEquals(
            TopologyMessages.toMessage(sent.get(generation).topology()), client.topology());
        sent.subList(generation + 1, sent.size()).clear();
        if (kill < KILLS) {
          updateUntilKilled(client, daemon, new UpdateHistory(kill, sent.get(generation)));
          assertTrue(acknowledged > generation, log());
        }
      } finally {
        daemon.destroyForcibly().waitFor();
      }
    }
    assertFalse(log().contains("error: "), log());
  }

  private void updateUntilKilled(DaemonClient client, Process daemon, UpdateHistory history) {
    Semaphore window = new Semaphore(IN_FLIGHT);
    CompletableFuture<Void> flowing = new CompletableFuture<>();
    CompletableFuture<Void> ended = new CompletableFuture<>();
    var delay = CompletableFuture.delayedExecutor(random.nextInt(900), TimeUnit.MILLISECONDS);
    flowing.thenRunAsync(daemon::destroyForcibly, delay);
    StreamObserver<UpdateResponse> receipts =
        new StreamObserver<>() {
          @Override
          public void onNext(UpdateResponse receipt) {
            acknowledged = receipt.getGeneration();
            flowing.complete(null);
            window.release();
          }

          @Override
          public void onError(Throwable cause) {
            onCompleted();
          }

          @Override
          public void onCompleted() {
            ended.complete(null);
            window.release(IN_FLIGHT);
          }
        };
    StreamObserver<UpdateRequest> updates =
        client.call(stub -> AltpathGrpc.newStub(stub.getChannel()).updateStream(receipts));
    while (!ended.isDone()) {
      window.acquireUninterruptibly();
      UpdateRequest.Builder batch = UpdateMessages.toMessage(history.next()).toBuilder();
      NodeChange idle = NodeChange.newBuilder().setId(history.state().node(0).id()).build();
      updates.onNext(batch.addAllNodeChanges(Collections.nCopies(IDLE_CHANGES, idle)).build());
      sent.add(history.state());
    }
    assertEquals(128 + 9, daemon.onExit().orTimeout(30, TimeUnit.SECONDS).join().exitValue());
  }

  private Process serve() throws IOException {
    return new ProcessBuilder(
            ProcessHandle.current().info().command().orElseThrow(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--listen=" + address(),
            "--state-dir=" + directory)
        .redirectError(ProcessBuilder.Redirect.appendTo(directory.resolve("log").toFile()))
        .start();
  }

  private DaemonClient connect(Process daemon) throws IOException {
    while (true) {
      DaemonClient client = new DaemonClient(address(), null, null);
      try {
        generation(client);
        return client;
      } catch (UnavailableException notYet) {
        client.close();
        assertTrue(daemon.isAlive(), log());
        Uninterruptibles.sleepUninterruptibly(100, TimeUnit.MILLISECONDS);
      }
    }
  }

  private static long generation(DaemonClient client) {
    return client.call(stub -> stub.status(StatusRequest.getDefaultInstance())).getGeneration();
  }

  private ListenAddress address() {
    return ListenAddress.parse("unix:" + directory.resolve("socket"));
  }

  private String log() throws IOException {
    return Files.readString(directory.resolve("log"));
  }
}
