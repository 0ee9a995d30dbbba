package io.altpath.daemon.api.tls;

import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.cli.Main;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.AltpathGrpc.AltpathBlockingV2Stub;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.Topology;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.handler.ssl.SslContext;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** A real daemon behind mutual TLS, where "monitor" may read and "controller" may update. */
class AccessControlTest {
  private static final Topology NETWORK =
      Topology.newBuilder().addLinks(Link.newBuilder().setId("ab").setFrom("a").setTo("b")).build();
  private static final LookupRequest LOOKUP = LookupRequest.newBuilder().setTo("b").build();
  private static final UpdateRequest FAILURE =
      UpdateRequest.newBuilder()
          .addLinkChanges(LinkChange.newBuilder().setId("ab").setDown(true))
          .build();

  @TempDir Path directory;

  private final List<ManagedChannel> channels = new ArrayList<>();
  private Authority authority;
  private Daemon daemon;

  @BeforeEach
  void start() throws Exception {
    authority = new Authority(directory.resolve("ours"));
    daemon = Daemon.start(configuration("readers = ['monitor']\nupdaters = ['controller']"));
  }

  @AfterEach
  void stop() {
    channels.forEach(ManagedChannel::shutdownNow);
    daemon.close();
  }

  @Test
  void anUpdaterMayReadAndUpdate() throws Exception {
    var controller = as("controller");
    assertTrue(controller.lookup(LOOKUP).hasPath());
    assertEquals(1, controller.update(FAILURE).getGeneration());
  }

  @Test
  void aClientWithNoCertificateIsRefused() throws Exception {
    var anonymous =
        connect(
            GrpcSslContexts.forClient().trustManager(authority.file("ca.pem").toFile()).build());
    assertHandshakeFails(() -> anonymous.update(FAILURE));
    var plain = stub(channel().usePlaintext());
    assertHandshakeFails(() -> plain.update(FAILURE));
  }

  @Test
  void aClientFromAnotherAuthorityIsRefusedWhateverItsName() throws Exception {
    Credentials foreign = new Authority(directory.resolve("theirs")).issue("controller");
    var trusted = Credentials.certificates(authority.file("ca.pem"));
    var client =
        connect(
            TlsContexts.forGrpcClient(new Credentials(trusted, foreign.chain(), foreign.key())));
    assertHandshakeFails(() -> client.update(FAILURE));
  }

  @Test
  void aReaderMayReadButNotUpdate() throws Exception {
    var monitor = as("monitor");
    assertTrue(monitor.lookup(LOOKUP).hasPath());
    assertDenied(() -> monitor.update(FAILURE));
    assertDenied(() -> monitor.traffic(TrafficRequest.getDefaultInstance()));
    assertDenied(
        () -> {
          var stream = monitor.updateStream();
          stream.write(FAILURE);
          stream.read();
        });
  }

  @Test
  void anUnlistedClientMayNotEvenRead() throws Exception {
    var stranger = as("stranger");
    assertDenied(() -> stranger.lookup(LOOKUP));
  }

  @Test
  void onlyTheMethodsThatChangeSomethingTakeAnUpdater() {
    assertEquals(
        Set.of(
            "Update",
            "UpdateStream",
            "Traffic",
            "Drain",
            "Undrain",
            "Reserve",
            "ReserveStream",
            "Release"),
        AltpathGrpc.getServiceDescriptor().getMethods().stream()
            .filter(method -> !AccessControl.isReadOnly(method))
            .map(method -> method.getBareMethodName())
            .collect(Collectors.toSet()));
  }

  @Test
  void aReloadEndsTheStreamsOfARemovedIdentity() throws Exception {
    var updates = as("controller").updateStream();
    updates.write(UpdateRequest.getDefaultInstance());
    updates.read();
    var changes = as("monitor").watch(WatchRequest.getDefaultInstance());
    while (!changes.read().getSynced()) {
      assertEquals(1, daemon.status().getWatchers());
    }

    daemon.reload(configuration("updaters = ['successor.example']"));
    updates.write(FAILURE);
    assertDenied(updates::read);
    as("successor").update(FAILURE);
    assertEquals(PERMISSION_DENIED, codeOf(changes::read));
  }

  @Test
  void aReloadChangesTheAuthority() throws Exception {
    var before = as("monitor");
    authority = new Authority(directory.resolve("renewed"));
    daemon.reload(configuration("readers = ['monitor']"));
    assertTrue(as("monitor").lookup(LOOKUP).hasPath());
    assertHandshakeFails(() -> before.lookup(LOOKUP));
  }

  @Test
  void theCommandsSpeakIt() throws Exception {
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    assertEquals(0, run("monitor", "lookup --to b", messages));
    assertEquals(3, run("monitor", "link down ab", messages));
    assertTrue(messages.toString(UTF_8).contains("not among the daemon's tls.updaters"));
    assertEquals(0, run("controller", "link down ab", messages));
    assertEquals(1, run("monitor", "lookup --to b", messages));
  }

  @Test
  void anAddressBeyondLoopbackIsRefusedWithoutTls() {
    var refusal =
        assertThrows(
            BadInputException.class, () -> Configuration.of(NETWORK, "listen = '0.0.0.0:7447'"));
    assertTrue(refusal.getMessage().contains("requires a [tls] table"), refusal.getMessage());
  }

  private Configuration configuration(String identities) throws Exception {
    return Configuration.of(
        NETWORK, "listen = '127.0.0.1:0'\nsources = ['a']\n" + authority.tlsTable() + identities);
  }

  private int run(String identity, String command, OutputStream messages) throws Exception {
    authority.issue(identity);
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.add("--server=" + daemon.address());
    words.add("--timeout=30s");
    words.add("--tls-ca=" + authority.file("ca.pem"));
    words.add("--tls-cert=" + authority.file(identity + ".pem"));
    words.add("--tls-key=" + authority.file(identity + ".key"));
    return Main.run(words.toArray(String[]::new), OutputStream.nullOutputStream(), messages);
  }

  private AltpathBlockingV2Stub as(String identity) throws Exception {
    return connect(TlsContexts.forGrpcClient(authority.issue(identity)));
  }

  private AltpathBlockingV2Stub connect(SslContext tls) {
    return stub(channel().sslContext(tls));
  }

  private NettyChannelBuilder channel() {
    ListenAddress address = daemon.address();
    return NettyChannelBuilder.forAddress(new InetSocketAddress(address.host(), address.port()));
  }

  private AltpathBlockingV2Stub stub(NettyChannelBuilder builder) {
    ManagedChannel channel = builder.build();
    channels.add(channel);
    return AltpathGrpc.newBlockingV2Stub(channel).withDeadlineAfter(60, TimeUnit.SECONDS);
  }

  /** The code depends on whether the alert or the hang-up reaches the client first. */
  private void assertHandshakeFails(Executable call) {
    Status.Code code = codeOf(call);
    assertTrue(
        Set.of(UNAVAILABLE, Status.Code.UNKNOWN, Status.Code.INTERNAL).contains(code), code.name());
    assertEquals(0, daemon.status().getGeneration(), "nothing was applied");
  }

  private void assertDenied(Executable call) {
    assertEquals(PERMISSION_DENIED, codeOf(call));
    assertEquals(0, daemon.status().getGeneration(), "nothing was applied");
  }

  private static Status.Code codeOf(Executable call) {
    return assertThrows(StatusException.class, call).getStatus().getCode();
  }
}
