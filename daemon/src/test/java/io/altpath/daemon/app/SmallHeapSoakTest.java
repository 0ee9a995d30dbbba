package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.util.JsonFormat;
import io.altpath.daemon.cli.Main;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.AltpathGrpc.AltpathBlockingStub;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import io.netty.util.ResourceLeakDetector;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A real daemon in a small heap. {@code .ci/soak} runs this, and names the launcher. */
@Timeout(600)
@EnabledIfSystemProperty(named = "soak.launcher", matches = ".+")
class SmallHeapSoakTest {
  private static final int SECONDS = Integer.getInteger("soak.seconds", 40);
  private static final int MAX_UPDATES = 2_000_000;
  private static final int BURST = 200;
  private static final StatusRequest STATUS = StatusRequest.getDefaultInstance();

  @TempDir Path directory;

  private final SoakOracle oracle = new SoakOracle(MAX_UPDATES);
  private Process daemon;
  private ManagedChannel channel;

  /** This process's clients drop what they never read. The daemon's own detector stays on. */
  @BeforeAll
  static void ignoreTheClientsLeaks() {
    ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
  }

  @AfterEach
  void kill() throws InterruptedException {
    channel.shutdownNow();
    daemon.destroyForcibly().waitFor();
  }

  @Test
  void misbehavingClientsCostGoodOnesNoAnswerAndNoUpdate() throws Exception {
    writeBulkyNetwork();
    String config = "topology = 'network.json'\n" + SoakOracle.CONFIG;
    AltpathBlockingStub stub = start("128m", config);

    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> lookups = oracle.lookUpUntilDone(stub, done);
    Map<String, LookupResponse> watched = new ConcurrentHashMap<>();
    AltpathGrpc.newStub(channel)
        .watch(
            WatchRequest.getDefaultInstance(),
            oracle.observer(
                done,
                response ->
                    response
                        .getChangesList()
                        .forEach(
                            change -> {
                              oracle.check(change);
                              watched.put(change.getTo(), change.getAnswer());
                            })));
    Semaphore answers = new Semaphore(0);
    StreamObserver<UpdateRequest> updates =
        AltpathGrpc.newStub(channel)
            .updateStream(
                oracle.observer(
                    done,
                    response -> {
                      oracle.acknowledged.set(response.getGeneration());
                      answers.release();
                    }));

    int generation = 0;
    int rounds;
    try (MisbehavingClients others = new MisbehavingClients(socket())) {
      long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
      while (System.nanoTime() - endNs < 0 && generation + BURST < MAX_UPDATES) {
        for (int i = 0; i < BURST; i++) {
          updates.onNext(oracle.nextUpdate(++generation));
        }
        assertTrue(answers.tryAcquire(BURST, 60, TimeUnit.SECONDS), oracle.faults::toString);
        assertEquals(generation, oracle.acknowledged.get());
        updateAsANewcomer(oracle.nextUpdate(++generation), generation);
      }
      rounds = others.stop();
      await(
          "the watcher",
          () ->
              IntStream.range(1, SoakOracle.NODES)
                  .allMatch(i -> isUpToDate(watched.get("n" + i), stub.lookup(to("n" + i)))));
    }
    done.set(true);
    lookups.join();
    assertEquals(List.of(), oracle.faults.stream().limit(5).toList());
    StatusResponse status = stub.status(STATUS);
    assertTrue(status.getMemory().getRevocations() > 0, "the account was never full");
    await(
        "the memory of those that left",
        () -> stub.status(STATUS).getMemory().getReservedBytesOrThrow("requests") < 100_000);
    Topology before = topology(stub);

    kill();
    AltpathBlockingStub restarted = start("128m", config);
    assertEquals(generation, restarted.status(STATUS).getGeneration());
    assertEquals(before, topology(restarted));
    assertNoErrorOrLeakIsLogged();
    System.out.printf(
        "soak: %d updates and %d paths checked beside %d rounds of misbehaviour; %d refusals, %d revocations%n",
        generation,
        oracle.pathsChecked.get(),
        rounds,
        status.getCounters().getRefusedCalls(),
        status.getMemory().getRevocations());
  }

  @Test
  void thirtyThousandNodesAreReplacedInTheHeapThatTheRefusalAsksFor() throws Exception {
    UpdateRequest replacement =
        UpdateRequest.newBuilder()
            .setReplace(true)
            .addAllLinks(grid(150, 200).getLinksList())
            .build();
    String config = "sources = 'n0'";
    AltpathBlockingStub small = start("128m", config);
    Status refusal =
        assertThrows(StatusRuntimeException.class, () -> small.update(replacement)).getStatus();
    Matcher needed =
        Pattern.compile("needs a heap of about (\\d+) MiB").matcher(refusal.getDescription());
    assertTrue(needed.find(), refusal.toString());
    kill();

    // A replacement needs room for two networks.
    AltpathBlockingStub stub = start(2 * Integer.parseInt(needed.group(1)) + "m", config);
    for (int turn = 0; turn < 3; turn++) {
      stub.update(replacement);
      String first = stub.lookup(to("n201")).getPath().getLinks(0);
      stub.update(down(first));
      assertNotEquals(first, stub.lookup(to("n201")).getPath().getLinks(0));
    }
    assertEquals(30_000, topology(stub).getNodesCount());
  }

  @Test
  void watchNoticesAFrozenDaemon() throws Exception {
    AltpathBlockingStub stub = start("48m", "");
    String[] command = {"watch", "--server=unix:" + socket()};
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    CompletableFuture<Integer> exit =
        CompletableFuture.supplyAsync(
            () -> Main.run(command, OutputStream.nullOutputStream(), messages));
    await("the watcher", () -> stub.status(STATUS).getWatchers() == 1);

    assertEquals(0, new ProcessBuilder("sh", "-c", "kill -STOP " + daemon.pid()).start().waitFor());

    assertEquals(3, exit.get(60, TimeUnit.SECONDS));
    assertTrue(messages.toString(StandardCharsets.UTF_8).contains("has stopped answering"));
  }

  private static boolean isUpToDate(LookupResponse watched, LookupResponse now) {
    return now.equals(watched.toBuilder().setGeneration(now.getGeneration()).build());
  }

  /** Long names make each old snapshot worth pinning. */
  private void writeBulkyNetwork() throws IOException {
    Topology.Builder network = SoakOracle.GRID.toBuilder();
    IntStream.range(0, SoakOracle.NODES).forEach(i -> network.addNodesBuilder().setId("n" + i));
    IntStream.range(0, 1000)
        .forEach(i -> network.addNodesBuilder().setId("m" + i).setName("x".repeat(4000)));
    Files.writeString(directory.resolve("network.json"), JsonFormat.printer().print(network));
  }

  private void assertNoErrorOrLeakIsLogged() throws IOException {
    try (Stream<String> log = Files.lines(directory.resolve("log"))) {
      assertEquals(
          List.of(),
          log.filter(line -> line.contains(" error: ") || line.contains("LEAK")).toList());
    }
  }

  /** A new connection may be past every limit, and must still get an update and the status in. */
  private void updateAsANewcomer(UpdateRequest batch, int generation) {
    ManagedChannel fresh = RunningDaemon.connect(socket());
    try {
      var stub = AltpathGrpc.newBlockingStub(fresh).withDeadlineAfter(60, TimeUnit.SECONDS);
      assertEquals(generation - 1, stub.withWaitForReady().status(STATUS).getGeneration());
      assertEquals(generation, stub.update(batch).getGeneration());
    } finally {
      fresh.shutdownNow();
    }
  }

  private static Topology topology(AltpathBlockingStub stub) {
    Topology.Builder whole = Topology.newBuilder();
    stub.topology(TopologyRequest.getDefaultInstance())
        .forEachRemaining(part -> whole.mergeFrom(part.getTopology()));
    return whole.build();
  }

  private AltpathBlockingStub start(String heap, String toml) throws IOException {
    Path config = Files.writeString(directory.resolve("altpath.toml"), toml);
    ProcessBuilder serve =
        new ProcessBuilder(
            System.getProperty("soak.launcher"),
            "serve",
            "--config=" + config,
            "--listen=unix:" + socket(),
            "--state-dir=" + directory.resolve("state"));
    serve
        .environment()
        .put("ALTPATH_JAVA_OPTS", "-Dio.netty.leakDetection.level=simple -Xmx" + heap);
    daemon =
        serve
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(directory.resolve("log").toFile()))
            .start();
    channel = RunningDaemon.connect(socket());
    AltpathBlockingStub stub = AltpathGrpc.newBlockingStub(channel);
    stub.withWaitForReady().withDeadlineAfter(60, TimeUnit.SECONDS).status(STATUS);
    return stub;
  }

  private Path socket() {
    return directory.resolve("socket");
  }
}
