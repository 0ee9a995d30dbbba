package io.altpath.daemon.app;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another process, which opens connections as fast as it can and makes no call on them. */
final class ConnectionFlood implements AutoCloseable {
  private static final int OPENED = '\n';

  private final Process process;

  /** Returns when all are open, though the daemon may have yet to accept them. */
  ConnectionFlood(Path socket, int connections) throws IOException {
    process =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-Xlog:disable",
                "-cp",
                System.getProperty("java.class.path"),
                ConnectionFlood.class.getName(),
                socket.toString(),
                String.valueOf(connections))
            .start();
    assertEquals(OPENED, process.getInputStream().read());
  }

  public static void main(String[] arguments) throws IOException {
    List<StallingSender> open = new ArrayList<>();
    for (int i = Integer.parseInt(arguments[1]); i > 0; i--) {
      try {
        open.add(new StallingSender(Path.of(arguments[0])));
      } catch (IOException closedByTheDaemon) {
        continue;
      }
    }
    System.out.write(OPENED);
    System.out.flush();
    System.in.readAllBytes();
    for (StallingSender each : open) {
      each.close();
    }
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
