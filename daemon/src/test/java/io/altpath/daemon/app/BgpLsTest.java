package io.altpath.daemon.app;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.HEX;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.KEEPALIVE;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.message;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.recorded;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A daemon with a speaker on loopback. */
class BgpLsTest {
  private static final String BGPLS = "[bgpls]\nlocal_as = 65000\nrouter_id = '192.0.2.100'\n";
  private static final String PEER = "peer.r1 = { address = '127.0.0.1', as = 65000 }\n";

  @Test
  void followsASpeakerAcrossItsRestartAndTakesLeave(@TempDir Path directory) throws IOException {
    List<String> frr = recorded("isis");
    String dump = frr.get(0) + KEEPALIVE + String.join("", frr.subList(1, 21));
    try (ServerSocket speaker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        RunningDaemon running =
            new RunningDaemon(
                directory,
                Topology.getDefaultInstance(),
                "[class.default]\ncost = 'metric'\nobjectives = 'cost'\n"
                    + BGPLS
                    + "[bgpls.peer.r1]\nas = 65000\nsource_address = '127.0.0.7'\naddress = '127.0.0.1:"
                    + speaker.getLocalPort()
                    + "'")) {
      speaker.setSoTimeout(60_000);
      try (Socket session = speaker.accept()) {
        assertEquals("127.0.0.7", session.getInetAddress().getHostAddress());
        session.getOutputStream().write(HEX.parseHex(dump));
        await(running, "live", 5);
        session.getOutputStream().write(HEX.parseHex(frr.get(21)));
        await(running, "live", 4);
        LookupRequest request =
            LookupRequest.newBuilder().setFrom("10.255.0.1").setTo("10.255.0.4").build();
        assertEquals(
            List.of("10.0.12.1-10.0.12.2", "10.0.24.2-10.0.24.4"),
            running.blocking.lookup(request).getPath().getLinksList());
      }
      await(running, "stale", 4);
      try (Socket session = speaker.accept()) {
        session.getOutputStream().write(HEX.parseHex(dump));
        await(running, "live", 5);
        assertEquals(2, running.daemon.status().getPeers(0).getSessions());
        running.daemon.reload(running.configuration(""));
        session.setSoTimeout(60_000);
        assertTrue(
            HEX.formatHex(session.getInputStream().readAllBytes()).endsWith(message(3, "0602")));
        assertEquals(
            0, running.daemon.status().getMemory().getReservedBytesOrThrow("advertisements"));
      }
    }
  }

  @Test
  void refusesSettingsThatCannotWork() {
    Map.of(
            BGPLS,
            "needs from 1 to 64",
            BGPLS.replace("192.0.2.100", "::1") + PEER,
            "line 3: bgpls.router_id",
            BGPLS + PEER + "hold_time = '2s'",
            "bgpls.hold_time",
            BGPLS + PEER + "igp = 'rip'",
            "isis, ospf, ospfv3",
            BGPLS + PEER.replace("127.0.0.1", "router:179"),
            "not an IP address",
            BGPLS + PEER.replace("as =", "source_address = '::1', as ="),
            "other family",
            BGPLS + PEER + "peer.r2 = { address = '127.0.0.1:179', as = 1 }",
            "has it too",
            BGPLS + PEER + "[frr]\nigp = 'ospf'",
            "not both",
            BGPLS + PEER + "[forwarding]",
            "own database")
        .forEach(
            (toml, words) -> {
              String message =
                  assertThrows(
                          BadInputException.class,
                          () -> Configuration.of(Topology.getDefaultInstance(), toml))
                      .getMessage();
              assertTrue(message.contains(words), message);
            });
  }

  private static void await(RunningDaemon running, String state, int links) {
    RunningDaemon.await(
        state + " with " + links + " links",
        () -> {
          StatusResponse status = running.daemon.status();
          return status.getLinks() == links
              && status.getPartsList().stream()
                  .anyMatch(
                      part -> part.getName().equals("bgpls") && part.getState().equals(state));
        });
  }
}
