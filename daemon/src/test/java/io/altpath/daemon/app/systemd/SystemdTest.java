package io.altpath.daemon.app.systemd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SystemdTest {
  @ParameterizedTest
  @ValueSource(strings = {"", "@"})
  @Timeout(60)
  void saysReadyThenFeedsTheWatchdogThenSaysStopping(String namespace, @TempDir Path directory)
      throws Exception {
    String name = namespace + directory.resolve("notify");
    Epoll.ensureAvailability();
    Socket manager = Socket.newSocketDomainDgram();
    manager.bind(new DomainSocketAddress(name.replace('@', '\0')));
    AtomicLong mark = new AtomicLong();
    try (Systemd systemd =
        new Systemd(
            Map.of("NOTIFY_SOCKET", name, "WATCHDOG_USEC", "40000"), Map.of("solver", mark::get))) {
      mark.incrementAndGet();
      systemd.start();
      assertEquals("READY=1", receive(manager));
      assertEquals("WATCHDOG=1", receive(manager));
    }
    assertEquals("STOPPING=1", receive(manager));
    manager.close();
  }

  @Test
  void oneStalledAgentStarvesTheWatchdog() {
    AtomicLong conductor = new AtomicLong();
    AtomicLong solver = new AtomicLong();
    Watchdog watchdog = new Watchdog(Map.of("conductor", conductor::get, "solver", solver::get));
    conductor.incrementAndGet();
    assertFalse(watchdog.allAdvanced());
    solver.incrementAndGet();
    assertTrue(watchdog.allAdvanced());
    solver.incrementAndGet();
    assertFalse(watchdog.allAdvanced());
  }

  @Test
  void aWatchdogMeantForAnotherProcessIsIgnored() {
    assertEquals(
        Duration.ofSeconds(3), Systemd.watchdogTimeout(Map.of("WATCHDOG_USEC", "3000000")));
    assertEquals(
        Duration.ZERO,
        Systemd.watchdogTimeout(Map.of("WATCHDOG_USEC", "3000000", "WATCHDOG_PID", "0")));
    assertEquals(Duration.ZERO, Systemd.watchdogTimeout(Map.of("WATCHDOG_USEC", "soon")));
  }

  @Test
  void leavesTheOutcomeOfAReloadWhereTheUnitLooks(@TempDir Path directory) throws IOException {
    Systemd systemd =
        new Systemd(
            Map.of("NOTIFY_SOCKET", "@none", "RUNTIME_DIRECTORY", directory + ":/other"), Map.of());
    systemd.reloaded(false);
    assertEquals("refused\n", Files.readString(directory.resolve("reload")));
    systemd.reloaded(true);
    assertEquals("applied\n", Files.readString(directory.resolve("reload")));
    assertTrue(
        Files.readString(Path.of("../systemd/altpath.service"))
            .contains("grep -qx applied /run/altpath/reload"));
  }

  private static String receive(Socket socket) throws Exception {
    ByteBuffer buffer = ByteBuffer.allocateDirect(64);
    int length;
    while ((length = socket.read(buffer, 0, buffer.capacity())) == 0) {
      Thread.sleep(5);
    }
    return StandardCharsets.US_ASCII.decode(buffer.limit(length)).toString();
  }
}
