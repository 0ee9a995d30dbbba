package io.altpath.daemon.support.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs {@code nft}. */
public final class Nftables {
  private static final long TIMEOUT_SECONDS = 5;

  private Nftables() {}

  /** Runs commands as one transaction, and returns what they print. */
  public static String run(String commands) throws IOException {
    Process nft = new ProcessBuilder("nft", "--file", "-").redirectErrorStream(true).start();
    CompletableFuture.delayedExecutor(TIMEOUT_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(nft::destroyForcibly);
    try (OutputStream input = nft.getOutputStream()) {
      input.write(commands.getBytes(UTF_8));
    }
    String printed = new String(nft.getInputStream().readAllBytes(), UTF_8);
    if (nft.onExit().join().exitValue() != 0) {
      throw new IOException(printed.lines().findFirst().orElse("nft gave no answer"));
    }
    return printed;
  }
}
