package io.altpath.daemon.output.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import java.io.IOException;
import java.io.OutputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * A process that deletes our rules when the daemon falls silent, since the kernel cannot expire
 * them. systemd starts it in a cgroup of its own when we connect to its socket. Otherwise it is a
 * child in a session of its own. For one thread.
 */
final class RuleGuard implements AutoCloseable {
  /** As in guard.sh. */
  static final long GRACE_NS = TimeUnit.SECONDS.toNanos(4);

  private static final String SOCKET_VARIABLE = "ALTPATH_GUARD_SOCKET";

  private final int token = ThreadLocalRandom.current().nextInt(1_000_000_000, Integer.MAX_VALUE);
  private final KernelSettings settings;
  private OutputStream guard;

  RuleGuard(KernelSettings settings) {
    this.settings = settings;
    try {
      guard = start();
    } catch (IOException e) {
      throw new BadInputException("forwarding needs bash and setsid: " + e.getMessage(), e);
    }
  }

  /** The number in this run's rules. */
  int token() {
    return token;
  }

  /** Puts the deletion off, and starts another guard if this one has gone. */
  void heartbeat() {
    try {
      send(guard, "");
    } catch (IOException gone) {
      Log.warn("the guard of the rules has ended, so another is started");
      try {
        disconnect();
        guard = start();
      } catch (IOException e) {
        Log.error("cannot start the guard: " + e.getMessage());
      }
    }
  }

  /** Ends the guard. Only once the rules are gone. */
  @Override
  public void close() {
    try {
      send(guard, "end");
    } catch (IOException gone) {
      // It has ended already.
    }
    disconnect();
  }

  private void disconnect() {
    try {
      guard.close();
    } catch (IOException gone) {
      // Nothing that it has not read matters.
    }
  }

  private OutputStream start() throws IOException {
    OutputStream started = connect();
    send(started, settings.protocol() + " " + token + " " + settings.table());
    return started;
  }

  private static OutputStream connect() throws IOException {
    String socket = System.getenv(SOCKET_VARIABLE);
    if (socket != null) {
      try {
        return Channels.newOutputStream(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
      } catch (IOException e) {
        Log.warn(
            "the guard runs in the daemon's own cgroup, as "
                + socket
                + " fails: "
                + e.getMessage());
      }
    }
    String script = Resources.toString(Resources.getResource(RuleGuard.class, "guard.sh"), UTF_8);
    ProcessBuilder builder =
        new ProcessBuilder("setsid", "bash", "-c", "eval \"$SCRIPT\"", "altpath-guard");
    // The environment keeps the script out of the list of processes.
    builder.environment().put("SCRIPT", script);
    return builder
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start()
        .getOutputStream();
  }

  private static void send(OutputStream guard, String line) throws IOException {
    guard.write((line + "\n").getBytes(UTF_8));
    guard.flush();
  }
}
