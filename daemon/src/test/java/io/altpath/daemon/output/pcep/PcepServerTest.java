package io.altpath.daemon.output.pcep;

import static io.altpath.daemon.wire.pcep.PccMessages.ACTIVE;
import static io.altpath.daemon.wire.pcep.PccMessages.DELAY;
import static io.altpath.daemon.wire.pcep.PccMessages.DELEGATE;
import static io.altpath.daemon.wire.pcep.PccMessages.HOPS;
import static io.altpath.daemon.wire.pcep.PccMessages.IGP;
import static io.altpath.daemon.wire.pcep.PccMessages.LOSS;
import static io.altpath.daemon.wire.pcep.PccMessages.REMOVE;
import static io.altpath.daemon.wire.pcep.PccMessages.SID_DEPTH;
import static io.altpath.daemon.wire.pcep.PccMessages.TE;
import static io.altpath.daemon.wire.pcep.PccMessages.UP;
import static io.altpath.daemon.wire.pcep.PccMessages.affinities;
import static io.altpath.daemon.wire.pcep.PccMessages.bandwidth;
import static io.altpath.daemon.wire.pcep.PccMessages.bound;
import static io.altpath.daemon.wire.pcep.PccMessages.ero;
import static io.altpath.daemon.wire.pcep.PccMessages.instance;
import static io.altpath.daemon.wire.pcep.PccMessages.metric;
import static io.altpath.daemon.wire.pcep.PccMessages.minimise;
import static io.altpath.daemon.wire.pcep.PccMessages.optional;
import static io.altpath.daemon.wire.pcep.PccMessages.report;
import static io.altpath.daemon.wire.pcep.PccMessages.request;
import static io.altpath.daemon.wire.pcep.PccMessages.required;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.holddown.HoldDownSettings;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.tcp.PeerSettings;
import io.altpath.daemon.support.tcp.PeerTransport;
import io.altpath.daemon.wire.pcep.PccMessages;
import io.altpath.v1.LspStatus;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PcepServerTest {
  private static final String PEER = "[pcep.peer.r1]\naddress = '127.0.0.1'\n";

  private final AtomicLong skippedNs = new AtomicLong();
  private MemoryAccount memory = new MemoryAccount(100 << 20);
  private Conductor conductor;
  private PcepServer server;

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
      conductor.close();
      assertEquals(0, memory.usedBytes(MemoryUse.DELEGATIONS));
    }
  }

  @Test
  void honoursOrRefusesEachConstraint() throws IOException {
    start(PceNetwork.LABELED, PEER);
    String[][] cases = {
      {"", "reply 1 [1200, 2400]"},
      {minimise(IGP), "reply 1 [1300, 3400]"},
      {minimise(DELAY), "reply 1 [1300, 3200, 2400]"},
      {minimise(DELAY) + bound(HOPS, 2), "reply 1 [1300, 3400]"},
      {minimise(DELAY) + bound(SID_DEPTH, 2), "reply 1 [1300, 3400]"},
      {minimise(DELAY) + bound(TE, 29), "reply 1 [1200, 2400]"},
      {minimise(TE) + bound(IGP, 39), "reply 1 [1300, 3400]"},
      {minimise(HOPS) + bound(DELAY, 6000), "reply 1 [1300, 3400]"},
      {bound(DELAY, 5999), "reply 1 [1300, 3200, 2400]"},
      {bandwidth(12_500_000), "reply 1 [1200, 2400]"},
      {bandwidth(12_600_000), "reply 1 [1300, 3400]"},
      {affinities(1, 0, 0), "reply 1 [1300, 3400]"},
      {affinities(0, 6, 0), "reply 1 [1300, 3400]"},
      {
        metric(3, DELAY, 20_000) + metric(2, TE, 0),
        "reply 1 [1200, 2400] metric 12<=20000.0 metric 12=11000.0 metric 2=20.0"
      },
      {optional(bound(LOSS, 1)) + optional(required(200, "")), "reply 1 [1200, 2400]"},
      {affinities(0, 0, 3), "reply 1 no path"},
      {bound(TE, 19), "reply 1 no path"},
      {bound(HOPS, 0), "reply 1 no path"},
      {bound(SID_DEPTH, 0), "reply 1 no path"},
      {bound(DELAY, 2999), "reply 1 no path"},
      {bandwidth(Float.POSITIVE_INFINITY), "reply 1 no path"},
      {bound(LOSS, 1), "error 1 4/5"},
      {bound(DELAY, Float.NaN), "error 1 4/4"},
      {bandwidth(-1), "error 1 4/4"},
      {metric(2, SID_DEPTH, 0), "error 1 4/4"},
      {metric(2, SID_DEPTH, 0) + minimise(TE), "reply 1 [1200, 2400] metric 11=2.0"},
      {minimise(TE) + minimise(IGP), "error 1 4/4"},
      {minimise(TE) + bound(IGP, 99) + bound(DELAY, 99), "error 1 4/4"},
      {required(21, "00020000"), "error 1 4/4"},
      {required(10, "0108c00002012000"), "error 1 4/1"},
      {required(200, ""), "error 1 3/1"},
    };
    try (ScriptedPcc pcc = connect()) {
      for (String[] each : cases) {
        assertEquals(each[1], pcc.ask(request(1, 1, 4, each[0])), each[0]);
      }
      assertEquals("reply 2 [1200, 2400]", pcc.ask(request(2, 12, 4)), "an interface's address");
      assertEquals("reply 3 no path 2", pcc.ask(request(3, 1, 99)));
      assertEquals("reply 4 no path", pcc.ask(request(4, 1, 1)));
    }
  }

  @Test
  void movesADelegatedPathUntilItIsTakenBack() throws IOException {
    start(PceNetwork.LABELED, PEER);
    try (ScriptedPcc pcc = connect(report(0, 8, 0, 1, 4, ero(1200, 2400)))) {
      assertEquals("update 7 [1200, 2400]", pcc.ask(report(0, 7, DELEGATE, 1, 4, ero())));
      awaitState("p7", "updating");
      pcc.send(report(pcc.srpId, 7, DELEGATE, 1, 4, ero(1200, 2400)));
      awaitState("p7", "installed");

      change(Batches.down("24"));
      assertEquals("update 7 [1300, 3400]", pcc.next());
      change(Batches.down("34"));
      assertEquals("update 7 []", pcc.next());
      pcc.send(report(pcc.srpId, 7, DELEGATE, 1, 4, ero()));
      change(Batches.up("24"));
      assertEquals("update 7 [1200, 2400]", pcc.next());

      String faster = report(pcc.srpId, 7, DELEGATE, 1, 4, ero(1200, 2400), bound(DELAY, 5000));
      assertEquals("update 7 [1300, 3200, 2400]", pcc.ask(faster));
      pcc.send(
          report(pcc.srpId, 7, 0, 1, 4, ero(1300, 3200, 2400)), report(0, 8, REMOVE, 1, 4, ero()));
      awaitState("p7", "not-delegated");
      change(Batches.down("13"));
      pcc.assertQuiet();
      assertEquals(1, server.paths("").size());
    }
  }

  @Test
  void keepsAnLspUntilItsLastInstanceIsRemoved() throws IOException {
    start(PceNetwork.LABELED, PEER);
    String old = ero(1200, 2400);
    String fresh = ero(1300, 3400);
    try (ScriptedPcc pcc = connect(instance(0xFFFF, report(0, 1, DELEGATE | ACTIVE, 1, 4, old)))) {
      awaitState("p1", "installed");
      change(Batches.down("24"));
      assertEquals("update 1 [1300, 3400]", pcc.next());
      pcc.send(instance(1, report(pcc.srpId, 1, DELEGATE | UP, 1, 4, fresh)));
      awaitState("p1", "installed");
      pcc.send(instance(1, report(0, 1, DELEGATE | REMOVE, 1, 4, fresh)));
      awaitState("p1", "refused");
      assertEquals(List.of(1200, 2400), path("p1").getLabelsList());
      pcc.assertQuiet();

      skippedNs.addAndGet(ReportedLsp.RETRY_NS);
      assertEquals("update 1 [1300, 3400]", pcc.next());
      awaitState("p1", "updating");
      pcc.send(instance(2, report(pcc.srpId, 1, DELEGATE | REMOVE, 1, 4, fresh)));
      awaitState("p1", "refused");

      pcc.send(
          instance(3, report(0, 1, DELEGATE | UP, 1, 4, fresh)),
          instance(0xFFFF, report(0, 1, DELEGATE, 1, 4, old)),
          instance(0xFFFF, report(0, 1, DELEGATE | REMOVE, 1, 4, old)));
      pcc.assertQuiet();
      awaitState("p1", "installed");
      pcc.send(instance(3, report(0, 1, REMOVE, 1, 4, fresh)));
      await(() -> server.paths("").isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource({UP + ", 0", ACTIVE + ", 2"})
  void oneRemovalEndsAllInstancesOrOneThatHasTakenOver(int state, int removed) throws IOException {
    start(PceNetwork.LABELED, PEER);
    try (ScriptedPcc pcc =
        connect(
            instance(1, report(0, 1, ACTIVE, 1, 4, ero(1200, 2400))),
            instance(2, report(0, 1, state, 1, 4, ero(1300, 3400))))) {
      awaitState("p1", "not-delegated");
      pcc.send(instance(removed, report(0, 1, REMOVE, 1, 4, ero())));
      await(() -> server.paths("").isEmpty());
    }
  }

  @Test
  void anUpdateIsAwaitedForAsLongAsItsLspHasAnInstance() throws IOException {
    start(PceNetwork.LABELED, PEER);
    try (ScriptedPcc pcc = connect()) {
      assertEquals("update 1 [1300]", pcc.ask(instance(2, report(0, 1, DELEGATE, 1, 3, ero()))));
      pcc.send(
          instance(1, report(0, 1, REMOVE, 1, 3, ero())),
          PccMessages.message(6, PccMessages.srp(pcc.srpId), PccMessages.error(10, 2)));
      awaitState("p1", "refused");

      assertEquals("update 2 [1300]", pcc.ask(instance(1, report(0, 2, DELEGATE, 1, 3, ero()))));
      pcc.send(instance(1, report(0, 2, REMOVE, 1, 3, ero())));
      pcc.assertQuiet();
      skippedNs.addAndGet(ReportedLsp.RETRY_NS);
      assertEquals("update 1 [1300]", pcc.next(), "and not a Close, for the other's update");
    }
  }

  @Test
  void leavesAnInheritedPathThatWorksAndRepairsTheRest() throws IOException {
    start(Topology.getDefaultInstance(), PEER);
    try (ScriptedPcc pcc =
        connect(
            report(0, 1, DELEGATE, 1, 4, ero(1300, 3400)),
            report(0, 2, DELEGATE, 1, 4, ero(1300, 3400), bound(DELAY, 5000)),
            report(0, 3, DELEGATE, 1, 3, ero(1300, 3400)))) {
      pcc.send(request(9, 1, 2));
      await(
          () ->
              server.paths("").stream()
                      .filter(path -> path.getReason().contains("no one node"))
                      .count()
                  == 4);
      pcc.assertQuiet();

      change(UpdateRequest.newBuilder().addAllLinks(PceNetwork.LABELED.getLinksList()).build());
      assertEquals(
          Set.of("update 2 [1300, 3200, 2400]", "update 3 [1300]", "reply 9 [1200]"),
          Set.of(pcc.next(), pcc.next(), pcc.next()));
      await(() -> path("p1").getBackups() > 0);
      pcc.assertQuiet();
      assertEquals(List.of("13", "34"), path("p1").getLinksList());
    }
  }

  @Test
  void givesTheIgpsWayToAPccThatIgnoresAWithdrawal() throws IOException {
    start(PceNetwork.withNodeSids(0), PEER);
    try (ScriptedPcc pcc =
        connect(report(0, 1, DELEGATE, 1, 4, ero(1300, 3200, 2400), bound(DELAY, 5000)))) {
      awaitState("p1", "installed");
      change(Batches.down("23"));
      assertEquals("update 1 []", pcc.next());
      int withdrawal = pcc.srpId;
      assertEquals("update 1 [10004]", pcc.next());
      awaitState("p1", "igp");
      assertEquals(
          "update 1 []",
          pcc.ask(report(withdrawal, 1, DELEGATE, 1, 4, ero(), bound(DELAY, 5000))),
          "it was only slow");
      awaitState("p1", "no-path");
      assertEquals(
          "update 2 returned []", pcc.ask(report(0, 2, DELEGATE, 1, 4, ero(), bound(LOSS, 1))));
      pcc.send(report(0, 2, DELEGATE, 1, 4, ero(), bound(LOSS, 1)));
      awaitState("p2", "unsupported");
      pcc.assertQuiet();
      pcc.send(report(pcc.srpId, 2, 0, 1, 4, ero(), bound(LOSS, 1)));
      assertEquals(
          "update 2 returned []",
          pcc.ask(report(0, 2, DELEGATE, 1, 4, ero(), bound(LOSS, 1))),
          "it tries again");
    }
  }

  @Test
  void followsNodeSegmentsAndReplacesThoseThatTheIgpDiverts() throws IOException {
    start(PceNetwork.withNodeSids(0), PEER);
    String[] wanted = {bound(DELAY, 5000), bound(SID_DEPTH, 2)};
    try (ScriptedPcc pcc = connect(report(0, 1, DELEGATE, 1, 4, ero(10002, 10004), wanted))) {
      await(() -> path("p1").getLinksList().equals(List.of("13", "23", "24")));
      assertEquals(
          "reply 1 [10004]", pcc.ask(request(1, 1, 4, minimise(DELAY), bound(SID_DEPTH, 1))));

      change(
          UpdateRequest.newBuilder()
              .addLinks(PceNetwork.LABELED.getLinks(0).toBuilder().setIgpMetric(20))
              .build());
      assertEquals(
          "update 1 []",
          pcc.next(),
          "packets to 2 now take two ways, and the path needs three labels");
    }
  }

  @Test
  void sendsNoFirstLabelThatTheNextHopWouldMisread() throws IOException {
    start(PceNetwork.withNodeSids(10_000), PEER);
    try (ScriptedPcc pcc = connect(report(0, 1, DELEGATE, 1, 2, ero(10002), bound(DELAY, 5000)))) {
      assertEquals("update 1 [1300, 30002]", pcc.next(), "router 3 does not know 10002");
      assertEquals(
          "reply 1 [1200]",
          pcc.ask(request(1, 1, 2, minimise(IGP), bound(SID_DEPTH, 2), affinities(2, 0, 0))));
      assertEquals("reply 2 no path", pcc.ask(request(2, 1, 4, bound(SID_DEPTH, 1))));
      await(() -> path("request 2").getReason().contains("another SRGB"));

      pcc.send(report(pcc.srpId, 1, DELEGATE, 1, 2, ero(1300, 30002), bound(DELAY, 1)));
      assertEquals("update 1 []", pcc.next());
      assertEquals("update 1 [1300, 30002]", pcc.next(), "the IGP's way");
      change(Batches.remove("13"));
      assertEquals("update 1 [10002]", pcc.next(), "which the head end pops");
    }
  }

  @Test
  void triesARefusedUpdateAgainAndPromptsARefusedRequest() throws IOException {
    start(PceNetwork.LABELED, PEER);
    try (ScriptedPcc pcc = connect()) {
      assertEquals("update 1 [1300]", pcc.ask(report(0, 1, DELEGATE, 1, 3, ero())));
      pcc.send(PccMessages.message(6, PccMessages.srp(pcc.srpId), PccMessages.error(10, 2)));
      awaitState("p1", "refused");
      assertEquals("reply 5 no path", pcc.ask(request(5, 1, 2, bandwidth(200e6f))));
      skippedNs.addAndGet(ReportedLsp.RETRY_NS);
      assertEquals("update 1 [1300]", pcc.next());
      pcc.send(report(pcc.srpId, 1, DELEGATE, 1, 3, ero(1300)));

      change(Batches.change("12", link -> link.setCapacityMbps(2000).setAvailableMbps(2000)));
      await(() -> path("request 5").getLinksCount() > 0);
      pcc.assertQuiet();
      skippedNs.addAndGet(PendingRequest.ASK_AGAIN_NS);
      assertEquals("close 1", pcc.next());
    }
  }

  @Test
  void servesOnlyItsPeersAndEachOnce() throws IOException {
    start(PceNetwork.LABELED, PEER);
    try (ScriptedPcc first = connect();
        ScriptedPcc second = new ScriptedPcc("127.0.0.1", port());
        ScriptedPcc stranger = new ScriptedPcc("127.0.0.2", port())) {
      assertEquals("error 9/1", second.ask(PccMessages.open(8)));
      assertEquals("end", second.next());
      assertEquals("end", stranger.next());

      assertTrue(server.adopt(settings(PEER + "[pcep.peer.r2]\naddress = '127.0.0.2'")));
      try (ScriptedPcc welcome = new ScriptedPcc("127.0.0.2", port())) {
        assertEquals("open", welcome.next());
      }
      first.assertQuiet();
      server.adopt(settings(""));
      assertEquals("close 1", first.next());
    }
  }

  @Test
  void aPeerWithAKeyGetsNoSessionWithoutIt(@TempDir Path directory) throws IOException {
    assumeTrue(Epoll.isAvailable(), "TCP-MD5 needs Linux");
    Path key = Files.writeString(directory.resolve("key"), "secret\n");
    String signed = PEER + "password_file = '" + key + "'";
    start(PceNetwork.LABELED, signed);
    assertTrue(connects(settings(signed).peers(), 60_000));
    assertFalse(connects(List.of(), 200));
    Files.writeString(key, "another\n");
    assertFalse(connects(settings(signed).peers(), 200));
    server.adopt(settings(signed));
    assertTrue(connects(settings(signed).peers(), 60_000));
    server.adopt(settings(PEER));
    assertTrue(connects(List.of(), 60_000));
  }

  @ParameterizedTest
  @CsvSource({"max_paths = 20, 100, max_paths", "'', 1, -Xmx"})
  void endsASessionThatHasTooManyPaths(String limit, int accountMib, String advice)
      throws IOException {
    memory = new MemoryAccount((long) accountMib << 20);
    start(PceNetwork.LABELED, limit + "\n" + PEER);
    String[] reports = new String[200];
    Arrays.setAll(reports, i -> report(0, i + 1, DELEGATE, 1, 4, ero(1200, 2400)));
    try (ScriptedPcc pcc = connect(reports)) {
      assertEquals("notification 4/1", pcc.next());
      assertEquals("close 1", pcc.next());
    }
    await(() -> memory.usedBytes(MemoryUse.DELEGATIONS) == 0);
    StatusResponse.Builder status = StatusResponse.newBuilder();
    server.addTo(status);
    assertTrue(status.getPeers(0).getLastError().contains(advice), status.toString());
    assertEquals("no paths", status.getPeers(0).getSummary());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          peer.a.address = 'router'                             | pcep.peer.a.address: "router" is not an IP
          peer.a.address = '::1'                                | pcep.listen is of the other family
          peer = {a.address = '10.0.0.1', b.address = '10.0.0.1'} | the peer "a" has it too
          peer.a = {address = '10.0.0.1', password_file = '/no/key'} | pcep.peer.a.password_file: /no/key
          peer.a = {}                                           | pcep.peer.a.address: this key is required
          """)
  void namesWhatIsWrongInItsSettings(String toml, String words) {
    String message = assertThrows(BadInputException.class, () -> settings(toml)).getMessage();
    assertTrue(message.contains(words), message);
  }

  private boolean connects(List<PeerSettings> keys, int timeoutMs) {
    try (PeerTransport transport = new PeerTransport("test-pcc")) {
      Channel channel = transport.newClient(InetAddress.getLoopbackAddress());
      assertEquals(0xC0, channel.config().getOption(ChannelOption.IP_TOS));
      PeerTransport.sign(channel, keys);
      channel.config().setConnectTimeoutMillis(timeoutMs);
      transport.loop().register(channel).syncUninterruptibly();
      return channel
          .connect(new InetSocketAddress("127.0.0.1", port()))
          .awaitUninterruptibly()
          .isSuccess();
    }
  }

  private void start(Topology topology, String toml) {
    LinkState state = Batches.state(topology);
    conductor = new Conductor(state);
    conductor.configure(new HoldDownSettings(Duration.ZERO, Duration.ZERO));
    PathBookings ledger = PceNetwork.addLedger(conductor);
    conductor.start();
    RoutingSettings routing =
        new RoutingSettings(List.of(), Map.of(), Duration.ofMillis(10), 0.1, 1);
    server =
        new PcepServer(
            settings(toml),
            conductor,
            ledger,
            () -> routing,
            memory,
            () -> System.nanoTime() + skippedNs.get());
  }

  private static PcepSettings settings(String toml) {
    return PcepSettings.read(ConfigTable.parse("[pcep]\nlisten = '127.0.0.1:0'\n" + toml))
        .orElseThrow();
  }

  private int port() {
    return server.address().getPort();
  }

  private ScriptedPcc connect(String... reports) throws IOException {
    return ScriptedPcc.synchronizing(port(), reports);
  }

  private void change(UpdateRequest batch) {
    Batches.submit(conductor, batch).join();
  }

  private LspStatus path(String name) {
    return server.paths("").stream()
        .filter(path -> path.getName().equals(name))
        .findAny()
        .orElse(LspStatus.getDefaultInstance());
  }

  private void awaitState(String name, String state) {
    await(() -> path(name).getState().equals(state));
  }

  private void await(BooleanSupplier holds) {
    long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
    while (!holds.getAsBoolean()) {
      assertTrue(System.nanoTime() - endNs < 0, () -> "waited in vain, with " + server.paths(""));
      LockSupport.parkNanos(2_000_000);
    }
  }
}
