package io.altpath.daemon.app.systemd;

import com.google.common.base.Splitter;
import io.altpath.daemon.support.log.Log;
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
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Speaks the sd_notify(3) protocol. Outside a unit of {@code Type=notify} it does nothing. */
public final class Systemd implements AutoCloseable {
  private static final int CHECKS_PER_TIMEOUT = 4;

  private final @Nullable String socketPath;
  private final @Nullable String runtimeDirectory;
  private final @Nullable Thread pinger;
  private final ByteBuffer datagram = ByteBuffer.allocateDirect(32);

  Systemd(Map<String, String> environment, Map<String, LongSupplier> progress) {
    socketPath = environment.get("NOTIFY_SOCKET");
    runtimeDirectory = environment.get("RUNTIME_DIRECTORY");
    Duration timeout = watchdogTimeout(environment);
    if (socketPath == null || timeout.isZero()) {
      pinger = null;
    } else {
      Watchdog watchdog = new Watchdog(progress);
      pinger = new Thread(() -> ping(watchdog, timeout.dividedBy(CHECKS_PER_TIMEOUT)), "watchdog");
      pinger.setDaemon(true);
    }
  }

  /**
   * Says that lookups can be answered, and from then on pings the watchdog.
   *
   * @param progress by the name of each agent, a counter that changes for as long as it is healthy
   */
  public static Systemd ready(Map<String, LongSupplier> progress) {
    Systemd systemd = new Systemd(System.getenv(), progress);
    systemd.start();
    return systemd;
  }

  void start() {
    send("READY=1");
    if (pinger != null) {
      pinger.start();
    }
  }

  /**
   * Says how a reload has ended, in a file that the unit's {@code ExecReload} waits for. Before
   * version 253, systemd cannot wait for a notification of that.
   */
  public void reloaded(boolean applied) {
    if (socketPath == null || runtimeDirectory == null) {
      return;
    }
    Path file = Path.of(Splitter.on(':').splitToList(runtimeDirectory).get(0), "reload");
    try {
      Files.writeString(file, applied ? "applied\n" : "refused\n");
    } catch (IOException e) {
      Log.warn("cannot tell systemd that the reload has ended: " + e);
    }
  }

  /** Says that the daemon is stopping. */
  @Override
  public void close() {
    if (pinger != null) {
      pinger.interrupt();
    }
    send("STOPPING=1");
  }

  private void ping(Watchdog watchdog, Duration interval) {
    try {
      while (true) {
        Thread.sleep(Math.max(1, interval.toMillis()));
        if (watchdog.allAdvanced()) {
          send("WATCHDOG=1");
        }
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  /** Uses Netty's bare socket, since the JDK has no Unix datagrams. */
  private synchronized void send(String message) {
    if (socketPath == null) {
      return;
    }
    Epoll.ensureAvailability();
    datagram.clear().put(message.getBytes(StandardCharsets.US_ASCII));
    try {
      Socket socket = Socket.newSocketDomainDgram();
      try {
        socket.connect(new DomainSocketAddress(socketPath.replaceFirst("^@", "\0")));
        socket.write(datagram, 0, datagram.position());
      } finally {
        socket.close();
      }
    } catch (IOException e) {
      Log.warn("cannot send " + message + " to systemd at " + socketPath + ": " + e);
    }
  }

  /** Returns zero unless the watchdog is on, and meant for this process. */
  static Duration watchdogTimeout(Map<String, String> environment) {
    String self = Long.toString(ProcessHandle.current().pid());
    String microseconds = environment.getOrDefault("WATCHDOG_USEC", "");
    return environment.getOrDefault("WATCHDOG_PID", self).equals(self)
            && microseconds.matches("\\d{1,15}")
        ? Duration.ofNanos(1000 * Long.parseLong(microseconds))
        : Duration.ZERO;
  }
}
