package io.altpath.daemon.api.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.api.tls.Authority;
import io.altpath.daemon.api.tls.Credentials;
import io.altpath.daemon.api.tls.TlsSettings;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.Counters;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.SocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsServerTest {
  private static final MetricsSettings ANY_PORT =
      new MetricsSettings(ListenAddress.parse("127.0.0.1:0"));
  private static final SocketFactory PLAIN = SocketFactory.getDefault();
  private static final StatusResponse STATUS =
      StatusResponse.newBuilder()
          .setQueueDepth(3)
          .setCounters(
              Counters.newBuilder().setLookups(12).setFailovers(2).setRecomputeSeconds(0.5))
          .addClasses(ClassStatus.newBuilder().setName("voice").setNoPath(4).setAgeSeconds(1.5))
          .addClasses(ClassStatus.newBuilder().setName("a\"} 1\nb").setUnprotected(7))
          .addParts(PartStatus.newBuilder().setName("state").addProblems("disk full"))
          .build();

  @Test
  void servesTheStatusWithNamesKeptAsText() throws IOException {
    try (MetricsServer server = new MetricsServer(ANY_PORT, () -> STATUS, null)) {
      List<String> lines = ask(server, PLAIN, "GET /metrics");
      List<String> expected =
          List.of(
              "HTTP/1.1 200 OK",
              "# TYPE altpath_lookups_total counter",
              "altpath_lookups_total 12.0",
              "altpath_failovers_total 2.0",
              "altpath_recompute_seconds_total 0.5",
              "altpath_queue_depth 3.0",
              "altpath_routes_no_path{class=\"voice\"} 4.0",
              "altpath_table_age_seconds{class=\"voice\"} 1.5",
              "altpath_routes_unprotected{class=\"a\\\"} 1\\nb\"} 7.0",
              "altpath_problems{part=\"state\"} 1.0");
      assertTrue(lines.containsAll(expected), String.join("\n", lines));
      assertEquals("HTTP/1.1 404 Not Found", ask(server, PLAIN, "GET /").get(0));
      assertEquals("HTTP/1.1 405 Method Not Allowed", ask(server, PLAIN, "PUT /metrics").get(0));
      assertEquals("HTTP/1.1 400 Bad Request", ask(server, PLAIN, "").get(0));
    }
  }

  @Test
  void aConnectionPastTheLimitIsClosed() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try (MetricsServer server = new MetricsServer(ANY_PORT, () -> STATUS, null)) {
      for (int i = 0; i <= MetricsServer.MAX_CONNECTIONS; i++) {
        idle.add(new Socket("127.0.0.1", server.address().port()));
      }
      assertEquals(-1, idle.get(MetricsServer.MAX_CONNECTIONS).getInputStream().read());
      idle.get(0).getOutputStream().write("GET /metrics HTTP/1.0\r\n\r\n".getBytes(UTF_8));
      assertEquals('H', idle.get(0).getInputStream().read());
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void withTlsOnlyReadersAreServed(@TempDir Path directory) throws Exception {
    Authority authority = new Authority(directory);
    ConfigTable root = ConfigTable.parse(authority.tlsTable() + "readers = ['monitor']");
    AccessControl access = new AccessControl(TlsSettings.read(root).orElseThrow());
    try (MetricsServer server = new MetricsServer(ANY_PORT, () -> STATUS, access)) {
      assertEquals(
          "HTTP/1.1 200 OK", ask(server, as(authority.issue("monitor")), "GET /metrics").get(0));
      assertEquals(
          "HTTP/1.1 403 Forbidden",
          ask(server, as(authority.issue("guest")), "GET /metrics").get(0));
    }
  }

  @Test
  void isOffByDefaultAndNeverOpenToTheNetwork() {
    assertTrue(MetricsSettings.read(ConfigTable.parse("")).isEmpty());
    ConfigTable open = ConfigTable.parse("[metrics]\nlisten = '0.0.0.0:9464'");
    assertEquals(
        "line 2: metrics.listen: 0.0.0.0:9464 is not loopback, so it requires a [tls] table",
        assertThrows(BadInputException.class, () -> MetricsSettings.read(open)).getMessage());
  }

  @Test
  void aPortInUseIsRefused() {
    try (MetricsServer first = new MetricsServer(ANY_PORT, () -> STATUS, null)) {
      MetricsSettings same = new MetricsSettings(first.address());
      assertThrows(BadInputException.class, () -> new MetricsServer(same, () -> STATUS, null));
    }
  }

  private static SocketFactory as(Credentials own) throws IOException {
    var context =
        SslContextBuilder.forClient()
            .trustManager(own.authorities())
            .keyManager(own.key(), own.chain());
    return ((JdkSslContext) context.build()).context().getSocketFactory();
  }

  private static List<String> ask(MetricsServer server, SocketFactory sockets, String request)
      throws IOException {
    try (Socket socket = sockets.createSocket("127.0.0.1", server.address().port())) {
      socket.getOutputStream().write((request + " HTTP/1.1\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8).lines().toList();
    }
  }
}
