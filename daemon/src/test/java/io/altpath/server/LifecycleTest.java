package io.altpath.server;

import static io.altpath.linkstate.Batches.THREE_WAYS;
import static io.altpath.linkstate.Batches.add;
import static io.altpath.linkstate.Batches.available;
import static io.altpath.linkstate.Batches.change;
import static io.altpath.linkstate.Batches.down;
import static io.altpath.linkstate.Batches.grid;
import static io.altpath.linkstate.Batches.link;
import static io.altpath.linkstate.Batches.metric;
import static io.altpath.linkstate.Batches.network;
import static io.altpath.linkstate.Batches.nodeDown;
import static io.altpath.linkstate.Batches.remove;
import static io.altpath.linkstate.Batches.removeNode;
import static io.altpath.linkstate.Batches.together;
import static io.altpath.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.NodeChange;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.AltpathGrpc;
import java.util.List;
import java.util.ArrayList;
import java.util.Map;
import java.util.HashMap;
import java.util.Set;
import java.util.HashSet;
import java.util.Random;
import java.util.Iterator;
import io.altpath.input.BadInputException;
import org.junit.jupiter.api.Test;
import io.grpc.Status; import io.grpc.Status.Code; import io.grpc.StatusRuntimeException; import io.grpc.stub.StreamObserver; import java.nio.file.Path; import java.nio.file.Files; import org.junit.jupiter.api.io.TempDir; import org.junit.jupiter.api.Timeout; import io.altpath.config.Address; import java.util.concurrent.TimeUnit; import java.io.IOException; import io.altpath.v1.TrafficClass; import io.altpath.v1.Route; import java.util.concurrent.CompletableFuture; import java.util.concurrent.atomic.AtomicBoolean; import java.util.concurrent.atomic.AtomicLong; import io.grpc.ManagedChannel; import static io.altpath.server.Running.BY_METRIC; import static io.altpath.server.Running.assertRefused; import static io.altpath.server.Running.assertStatus; import static io.altpath.server.Running.await; import static io.altpath.server.Running.to; import io.altpath.server.Running.Collector;
import io.altpath.cli.Main;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;

/** Starting, reloading and stopping. */
@Timeout(180)
class LifecycleTest {
  @TempDir Path directory;

  @Test
  void reloadRecomputesWithNoUpdateAndDropsNoLookup() {
    try (Running run = new Running(directory, THREE_WAYS, "period = '1h'\n" + BY_METRIC)) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> asker =
          CompletableFuture.runAsync(
              () -> {
                while (!done.get()) {
                  assertTrue(run.blocking.lookup(to("t")).hasPath());
                }
              });
      for (int i = 0; i < 20; i++) {
        String avoided = i % 2 == 0 ? "a" : "c";
        run.daemon.reload(run.configuration("period = '2h'\n" + BY_METRIC + "avoid_nodes = '" + avoided + "'"));
        await("the new class", () -> run.way().equals(avoided.equals("a") ? "sb bt" : "sa at"));
      }
      done.set(true);
      asker.join();
      StatusResponse status = run.daemon.status();
      assertEquals(7200, status.getPeriodSeconds());
      assertEquals(0, status.getGeneration());
      assertEquals(0, status.getCounters().getComputedLookups());
    }
  }

  @Test
  void socketIsForItsOwnerAndGroupAndGoesWithTheDaemon() throws IOException {
    Running run = new Running(directory, THREE_WAYS, "");
    try (run) {
      assertEquals("rw-rw----", PosixFilePermissions.toString(Files.getPosixFilePermissions(run.socket)));
    }
    assertFalse(Files.exists(run.socket));
  }

  @Test
  void clearsAStaleSocketButNotALiveOneOrAFile() throws IOException {
    Path socket = directory.resolve("socket");
    try (ServerSocketChannel other = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      other.bind(UnixDomainSocketAddress.of(socket));
      assertTrue(refusalToStart().endsWith("is in use by another daemon"));
    }
    try (Running run = new Running(directory, THREE_WAYS, BY_METRIC)) {
      assertTrue(refusalToStart().endsWith("is in use by another daemon"));
      assertEquals("sa at", run.way());
    }
    Files.writeString(socket, "notes");
    assertTrue(refusalToStart().endsWith("it is not a socket"));
    assertEquals("notes", Files.readString(socket));
  }

  @Test
  void processReloadsOnHangUpKeepsItsOldFileAndSurvivesHeavyMessages() throws Exception {
    Path socket = directory.resolve("socket");
    Path config = directory.resolve("altpath.toml");
    Path log = directory.resolve("log");
    Files.writeString(config, BY_METRIC);
    Process process = serve(config, socket, log);
    ManagedChannel channel = Running.connect(socket);
    try {
      await("the start", () -> read(log).contains("serves 0 nodes") || !process.isAlive());
      var stub = AltpathGrpc.newBlockingStub(channel);
      stub.update(UpdateRequest.newBuilder().addAllLinks(THREE_WAYS.getLinksList()).build());
      Files.writeString(config, BY_METRIC + "avoid_nodes = 'a'");
      hangUp(process);
      await("the reload", () -> stub.lookup(to("t")).getPath().getCost() == 30);
      Files.writeString(config, BY_METRIC + "paths = 0");
      hangUp(process);
      await("the refusal", () -> read(log).contains("altpath.toml: line 5: class.default.paths"));

      UpdateRequest heavy =
          UpdateRequest.newBuilder().addAllLinks(Collections.nCopies(2_000_000, Link.getDefaultInstance())).build();
      assertRefused(Code.RESOURCE_EXHAUSTED, "needs a heap of", () -> stub.update(heavy));
      Collector<UpdateResponse> answers = new Collector<>();
      var stream = AltpathGrpc.newStub(channel).updateStream(answers);
      UpdateRequest part = UpdateRequest.newBuilder().addAllLinks(grid(100, 100).getLinksList()).setMore(true).build();
      Collections.nCopies(60, part).forEach(stream::onNext);
      assertStatus(Code.RESOURCE_EXHAUSTED, "a quarter of the daemon's heap", answers.status());

      Files.writeString(config, BY_METRIC);
      Path secondLog = directory.resolve("second");
      assertEquals(2, serve(config, socket, secondLog).waitFor());
      assertTrue(read(secondLog).contains("is in use by another daemon"), read(secondLog));
      assertEquals(30, stub.lookup(to("t")).getPath().getCost());
      process.destroy();
      assertEquals(143, process.waitFor());
      assertTrue(read(log).endsWith("stopped\n"), read(log));
      assertFalse(Files.exists(socket));
    } finally {
      channel.shutdownNow();
      process.destroyForcibly();
    }
  }

  private String refusalToStart() {
    return assertThrows(BadInputException.class, () -> new Running(directory, THREE_WAYS, "")).getMessage();
  }

  private static Process serve(Path config, Path socket, Path log) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError"));
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("serve", "--config=" + config, "--listen=unix:" + socket));
    return new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  private static void hangUp(Process process) throws IOException, InterruptedException {
    assertEquals(0, new ProcessBuilder("sh", "-c", "kill -HUP " + process.pid()).start().waitFor());
  }

  private static String read(Path log) {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

