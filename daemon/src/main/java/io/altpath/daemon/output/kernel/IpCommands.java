package io.altpath.daemon.output.kernel;

import java.io.IOException;
import java.util.List;

/** Runs iproute2 commands in one address family. */
interface IpCommands extends AutoCloseable {
  /**
   * What became of a command.
   *
   * @param lines what it printed, which is the reason if it failed
   */
  record Result(boolean failed, List<String> lines) {
    String reason() {
      return String.join(" ", lines).replaceAll("^(Error|RTNETLINK answers): |\\.$", "");
    }
  }

  /** Runs the commands in order, whether or not some fail, and returns a reply for each. */
  List<Result> run(List<String> commands) throws IOException;

  default Result run(String command) throws IOException {
    return run(List.of(command)).get(0);
  }

  @Override
  default void close() {}
}
