package io.altpath.daemon.cli;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnreachableDaemonTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {"status", "watch", "topology", "lookup --to a", "link down a", "node up a"})
  void aMissingSocket(String command) {
    Run.of(command + server()).failsWith(3, "start one with 'altpath serve'");
  }

  @Test
  void theSocketOfADeadDaemon() throws IOException {
    listen().close();
    Run.of("status" + server()).failsWith(3, "connection refused");
  }

  @Test
  void aFrozenDaemon() throws IOException {
    try (ServerSocketChannel silent = listen()) {
      Run.of("status --timeout 200ms" + server()).failsWith(3, silent.getLocalAddress() + ": ");
    }
  }

  private ServerSocketChannel listen() throws IOException {
    return ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(directory.resolve("socket")));
  }

  private String server() {
    return " --server unix:" + directory.resolve("socket");
  }
}
