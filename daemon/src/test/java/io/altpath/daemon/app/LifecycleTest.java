package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.BY_METRIC;
import static io.altpath.daemon.app.RunningDaemon.assertRefused;
import static io.altpath.daemon.app.RunningDaemon.assertStatus;
import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.daemon.cli.Main;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.ManagedChannel;
import io.grpc.Status.Code;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Starting, reloading and stopping. */
@Timeout(180)
class LifecycleTest {
  @TempDir Path directory;

  @Test
  void reloadRecomputesWithNoUpdateAndDropsNoLookup() {
    try (RunningDaemon run =
        new RunningDaemon(directory, THREE_WAYS, "period = '1h'\n" + BY_METRIC)) {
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
        run.daemon.reload(
            run.configuration("period = '2h'\n" + BY_METRIC + "avoid_nodes = '" + avoided + "'"));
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
    RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, "");
    try (run) {
      assertEquals(
          "rw-rw----", PosixFilePermissions.toString(Files.getPosixFilePermissions(run.socket)));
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
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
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
    ManagedChannel channel = RunningDaemon.connect(socket);
    try {
      await("the start", () -> read(log).contains("serves 0 nodes") || !process.isAlive());
      var stub = AltpathGrpc.newBlockingStub(channel);
      stub.update(UpdateRequest.newBuilder().addAllLinks(THREE_WAYS.getLinksList()).build());
      Files.writeString(config, BY_METRIC + "avoid_nodes = 'a'");
      sendSighup(process);
      await("the reload", () -> stub.lookup(to("t")).getPath().getCost() == 30);
      Files.writeString(config, BY_METRIC + "paths = 0");
      sendSighup(process);
      await("the refusal", () -> read(log).contains("altpath.toml: line 5: class.default.paths"));

      UpdateRequest heavy =
          UpdateRequest.newBuilder()
              .addAllLinks(Collections.nCopies(2_000_000, Link.getDefaultInstance()))
              .build();
      assertRefused(Code.RESOURCE_EXHAUSTED, "needs a heap of", () -> stub.update(heavy));
      Collector<UpdateResponse> answers = new Collector<>();
      var stream = AltpathGrpc.newStub(channel).updateStream(answers);
      UpdateRequest part =
          UpdateRequest.newBuilder()
              .addAllLinks(grid(100, 100).getLinksList())
              .setMore(true)
              .build();
      Collections.nCopies(100, part).forEach(stream::onNext);
      assertStatus(Code.RESOURCE_EXHAUSTED, "needs a heap of", answers.status());

      Files.writeString(config, BY_METRIC);
      Path secondLog = directory.resolve("second");
      assertEquals(2, serve(config, socket, secondLog).waitFor());
      assertTrue(read(secondLog).contains("is in use by another daemon"), read(secondLog));
      assertEquals(30, stub.lookup(to("t")).getPath().getCost());

      // A line of 4,000 nodes, whose table would take 2,000 hops a path.
      UpdateRequest line =
          UpdateRequest.newBuilder()
              .setReplace(true)
              .addAllLinks(grid(1, 4000).getLinksList())
              .build();
      stub.update(line);
      stub.update(add("first s n0 1").toBuilder().addNodes(Node.newBuilder().setId("s")).build());
      await("the warning", () -> read(log).contains("1 tables are not kept"));
      assertRefused(
          Code.RESOURCE_EXHAUSTED,
          "ask for one destination",
          () -> stub.routes(RoutesRequest.getDefaultInstance()).next());
      assertEquals(4000, stub.lookup(to("n3999")).getPath().getHops());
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
    return assertThrows(BadInputException.class, () -> new RunningDaemon(directory, THREE_WAYS, ""))
        .getMessage();
  }

  private static Process serve(Path config, Path socket, Path log) throws IOException {
    List<String> command = new ArrayList<>();
    if (Files.readString(Path.of("/proc/self/status"))
        .matches("(?s).*SigIgn:\\s\\w*[13579bdf]\n.*")) {
      // The tests run under nohup, which the daemon would inherit.
      command.addAll(List.of("env", "--default-signal=HUP"));
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx128m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:+ExitOnOutOfMemoryError"));
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("serve", "--config=" + config, "--listen=unix:" + socket));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  private static void sendSighup(Process process) throws IOException, InterruptedException {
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
