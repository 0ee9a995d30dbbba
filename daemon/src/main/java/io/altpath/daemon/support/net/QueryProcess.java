package io.altpath.daemon.support.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A long-lived program, such as {@code tc -json -batch}, that answers each line with a line of
 * JSON. It starts when first asked, and again after it fails. For one thread.
 */
public final class QueryProcess implements AutoCloseable {
  private static final long TIMEOUT_SECONDS = 5;

  /** An interactive program remembers every line. */
  private static final int QUERIES_A_PROCESS = 10_000;

  private final ProcessBuilder program;
  private @Nullable Process process;
  private int queries;

  public QueryProcess(String... commandLine) {
    program = new ProcessBuilder(commandLine).redirectErrorStream(true);
    // Or it would save those lines there.
    program.environment().put("HOME", "/nonexistent");
  }

  /** Asks, and reads the answer. Any other line is the program's complaint. */
  public <T> T ask(String query, JsonInput.Document<T> answer) throws IOException {
    if (process == null || ++queries % QUERIES_A_PROCESS == 0) {
      close();
      process = program.start();
    }
    Process running = process;
    CompletableFuture<Boolean> inTime = killUnlessInTime(running);
    try {
      running.getOutputStream().write((query + "\n").getBytes(UTF_8));
      running.getOutputStream().flush();
      String line = running.inputReader(UTF_8).readLine();
      if (line == null || !(line.startsWith("[") || line.startsWith("{"))) {
        throw new IOException(line == null ? "no answer" : SafeText.escape(line));
      }
      return JsonInput.read(TextFile.of(query, line.getBytes(UTF_8)), answer);
    } catch (IOException | BadInputException e) {
      close();
      throw new IOException(program.command().get(0) + ": " + e.getMessage(), e);
    } finally {
      inTime.complete(true);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The read that the kill ends reports it.
  private static CompletableFuture<Boolean> killUnlessInTime(Process running) {
    CompletableFuture<Boolean> inTime = new CompletableFuture<>();
    inTime
        .completeOnTimeout(false, TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .thenAccept(
            answered -> {
              if (!answered) {
                running.destroyForcibly();
              }
            });
    return inTime;
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly();
      process = null;
    }
  }
}
