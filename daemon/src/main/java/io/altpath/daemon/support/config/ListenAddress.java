package io.altpath.daemon.support.config;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.input.BadInputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where the daemon listens.
 *
 * @param socket the Unix socket, or null for TCP
 * @param port for a listener, 0 asks for any free one
 */
public record ListenAddress(@Nullable Path socket, String host, int port) {
  private static final String UNIX = "unix:";
  private static final int MAX_SOCKET_PATH_BYTES = 107;
  private static final Path SYSTEM_DIRECTORY = Path.of("/run/altpath");
  private static final String SOCKET_NAME = "altpath.sock";

  /** Reads {@code unix:PATH} or {@code HOST:PORT}. */
  public static ListenAddress parse(String text) {
    try {
      if (text.startsWith(UNIX) && text.length() > UNIX.length()) {
        return unix(Path.of(text.substring(UNIX.length())));
      }
      HostAndPort parts = HostAndPort.fromString(text);
      if (parts.hasPort() && parts.getHost().matches("[\\w.:%-]+")) {
        return new ListenAddress(null, parts.getHost(), parts.getPort());
      }
    } catch (IllegalArgumentException e) {
      throw notAnAddress(text);
    }
    throw notAnAddress(text);
  }

  public static ListenAddress unix(Path socket) {
    if (socket.toString().getBytes(StandardCharsets.UTF_8).length > MAX_SOCKET_PATH_BYTES) {
      throw new BadInputException(
          socket + ": a socket's path holds at most " + MAX_SOCKET_PATH_BYTES + " bytes");
    }
    return new ListenAddress(socket, "", 0);
  }

  /** The system's socket for a user who may create it, and otherwise one of the user's own. */
  public static ListenAddress defaultForServer() {
    boolean system = Files.isWritable(SYSTEM_DIRECTORY) || Files.isWritable(Path.of("/run"));
    return unix((system ? SYSTEM_DIRECTORY : userDirectory()).resolve(SOCKET_NAME));
  }

  /** The user's own socket if there is one, and otherwise the system's. */
  public static ListenAddress defaultForClient() {
    Path own = userDirectory().resolve(SOCKET_NAME);
    return unix(Files.exists(own) ? own : SYSTEM_DIRECTORY.resolve(SOCKET_NAME));
  }

  /** Whether only this machine can reach it. Looks no name up. */
  public boolean isLocal() {
    return socket != null
        || host.equalsIgnoreCase("localhost")
        || (InetAddresses.isInetAddress(host) && InetAddresses.forString(host).isLoopbackAddress());
  }

  @Override
  public String toString() {
    return socket != null ? UNIX + socket : HostAndPort.fromParts(host, port).toString();
  }

  // Never under /tmp, where another user could put a socket first.
  private static Path userDirectory() {
    String runtime = System.getenv("XDG_RUNTIME_DIR");
    return runtime == null || runtime.isEmpty()
        ? Path.of(System.getProperty("user.home"), ".altpath")
        : Path.of(runtime, "altpath");
  }

  private static BadInputException notAnAddress(String text) {
    return new BadInputException("\"" + text + "\" is not an address: give unix:PATH or HOST:PORT");
  }
}
