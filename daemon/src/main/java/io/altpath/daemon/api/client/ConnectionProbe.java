package io.altpath.daemon.api.client;

import io.altpath.daemon.support.config.ListenAddress;
import java.io.EOFException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.OperatingSystemMXBean;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Finds out quickly whether a daemon is there. It uses a plain socket, because a short deadline on
 * a gRPC call would also count the time that a busy machine takes to load gRPC.
 */
public final class ConnectionProbe {
  /** With the JVM's start, an unreachable daemon is reported within two seconds. */
  private static final Duration DEFAULT_TIMEOUT = Duration.ofMillis(1200);

  private static final String TLS_HINT =
      "; if it expects TLS, give --tls-ca, --tls-cert, --tls-key";

  private final ListenAddress address;
  private final boolean tls;
  private volatile boolean connected;

  private ConnectionProbe(ListenAddress address, boolean tls) {
    this.address = address;
    this.tls = tls;
  }

  /**
   * Returns once the daemon has shown a sign of life.
   *
   * @param timeout null for a short one, which is stretched on an overloaded machine
   * @throws UnavailableException if it has not in time
   */
  public static void require(ListenAddress address, boolean tls, @Nullable Duration timeout) {
    ConnectionProbe probe = new ConnectionProbe(address, tls);
    FutureTask<Boolean> attempt = new FutureTask<>(probe::attempt);
    Thread thread = new Thread(attempt, "probe");
    thread.setDaemon(true);
    thread.start();
    try {
      try {
        attempt.get((timeout == null ? DEFAULT_TIMEOUT : timeout).toNanos(), TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        attempt.get(timeout == null ? graceNs() : 0, TimeUnit.NANOSECONDS);
      }
    } catch (ExecutionException e) {
      throw probe.unreachable(e.getCause() == null ? e : e.getCause());
    } catch (TimeoutException e) {
      throw probe.unreachable(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw probe.unreachable(e);
    } finally {
      attempt.cancel(true);
    }
  }

  /** On a machine with a long run queue, a healthy daemon may still be waiting for a core. */
  private static long graceNs() {
    OperatingSystemMXBean system = ManagementFactory.getOperatingSystemMXBean();
    double tasksPerCore = system.getSystemLoadAverage() / system.getAvailableProcessors();
    return tasksPerCore < 2 ? 0 : (long) (DEFAULT_TIMEOUT.toNanos() * Math.min(tasksPerCore, 10));
  }

  private boolean attempt() throws IOException {
    Path socket = address.socket();
    SocketAddress target =
        socket == null
            ? new InetSocketAddress(address.host(), address.port())
            : UnixDomainSocketAddress.of(socket);
    try (SocketChannel channel = SocketChannel.open(target)) {
      connected = true;
      // The kernel accepts even for a frozen process, but an HTTP/2 server speaks first.
      if (!tls && channel.read(ByteBuffer.allocate(256)) < 0) {
        throw new EOFException();
      }
      return true;
    }
  }

  private UnavailableException unreachable(Throwable cause) {
    String why;
    if (cause instanceof UnresolvedAddressException) {
      why = "unknown host";
    } else if (cause instanceof TimeoutException) {
      why = connected ? "it accepts connections but does not answer" : "no answer";
    } else if (connected) {
      why = "it closed the connection, as it may when it has too many";
    } else {
      why = String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT);
      why +=
          why.contains("permission")
              ? "; the socket is for its owner and group"
              : "; start one with 'altpath serve', or give --server";
    }
    String hint = connected && address.socket() == null ? TLS_HINT : "";
    return new UnavailableException(
        "cannot reach a daemon at " + address + ": " + why + hint, cause);
  }
}
