package io.altpath.daemon.output.kernel;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs iproute2 commands in one address family. */
interface IpCommands extends AutoCloseable {
  /** A kernel that has nothing, and takes everything. */
  IpCommands NONE =
      new IpCommands() {
        @Override
        public Map<Integer, String> run(List<String> commands) {
          return Map.of();
        }

        @Override
        public void list(String command, Consumer<String> lines) {}
      };

  /**
   * Runs commands that change something, in order, whether or not some fail.
   *
   * @return the reason for each that failed, by its index
   */
  Map<Integer, String> run(List<String> commands) throws IOException;

  /** Returns why the command failed, or null if it did not. */
  default @Nullable String run(String command) throws IOException {
    return run(List.of(command)).get(0);
  }

  /** Runs a command that lists something, which may be too much to hold. */
  void list(String command, Consumer<String> lines) throws IOException;

  @Override
  default void close() {}
}
