package io.altpath.daemon.output.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.altpath.daemon.support.net.AddressFamily;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One long-lived {@code ip -batch}, which is twenty times quicker than a process for each command.
 * It starts when first needed, and again after it fails. For one thread.
 */
final class IpBatch implements IpCommands {
  /** Success prints nothing, so commands are followed by one that always prints a line. */
  private static final String MARKER_COMMAND = "link show dev lo";

  private static final String MARKER = "1: lo:";
  private static final String FAILURE = "Command failed -:";
  private static final long TIMEOUT_SECONDS = 5;

  /** This much fits in a pipe with one more command, so writing it cannot block. */
  private static final int CHARACTERS_PER_WRITE = 32_768;

  private final List<String> commandLine;
  private @Nullable Process process;

  /** The process names a command that failed by its line. */
  private int linesWritten;

  /** The lines that the process prints, and then nothing, once it has ended. */
  private BlockingQueue<Optional<String>> output = new LinkedBlockingQueue<>();

  IpBatch(AddressFamily family) {
    this.commandLine = List.of("ip", family.flag, "-oneline", "-Numeric", "-force", "-batch", "-");
  }

  @Override
  public Map<Integer, String> run(List<String> commands) throws IOException {
    Map<Integer, String> failures = new HashMap<>();
    List<String> printed = new ArrayList<>();
    for (int next = 0; next < commands.size(); ) {
      int first = next;
      StringBuilder text = new StringBuilder();
      while (next < commands.size() && text.length() < CHARACTERS_PER_WRITE) {
        text.append(commands.get(next++)).append('\n');
      }
      exchange(
          text,
          next - first,
          printed::add,
          index -> {
            failures.put(first + index, reason(printed));
            printed.clear();
          });
    }
    return failures;
  }

  @Override
  public void list(String command, Consumer<String> lines) throws IOException {
    List<String> errors = new ArrayList<>();
    exchange(
        new StringBuilder(command).append('\n'),
        1,
        line -> {
          if (line.startsWith("Error: ") || line.startsWith("RTNETLINK answers: ")) {
            errors.add(line);
          } else {
            lines.accept(line);
          }
        },
        index -> {});
    // A table that has never held a route does not exist, and a kernel may lack IPv6.
    errors.removeIf(error -> error.contains("does not exist") || error.contains("not supported"));
    if (!errors.isEmpty()) {
      throw new IOException("ip " + command + ": " + reason(errors));
    }
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly();
      process = null;
    }
  }

  private void exchange(
      StringBuilder commands, int count, Consumer<String> lines, IntConsumer failed)
      throws IOException {
    try {
      Process running = process != null && process.isAlive() ? process : start();
      int firstLine = linesWritten + 1;
      linesWritten += count + 1;
      running
          .getOutputStream()
          .write(commands.append(MARKER_COMMAND).append('\n').toString().getBytes(UTF_8));
      running.getOutputStream().flush();
      String last = "";
      for (String line = readLine(last); !line.startsWith(MARKER); line = readLine(last)) {
        if (line.startsWith(FAILURE)) {
          failed.accept(Integer.parseInt(line.substring(FAILURE.length())) - firstLine);
        } else {
          lines.accept(line);
          last = line;
        }
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private static String reason(List<String> printed) {
    return String.join(" ", printed).strip().replaceAll("^(Error|RTNETLINK answers): |\\.$", "");
  }

  private String readLine(String last) throws IOException {
    Optional<String> line;
    try {
      line = output.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted while waiting for ip", e);
    }
    if (line == null) {
      throw new IOException("ip gave no answer in " + TIMEOUT_SECONDS + " s");
    }
    return line.orElseThrow(() -> new IOException("ip ended: " + last));
  }

  private Process start() throws IOException {
    Process started = new ProcessBuilder(commandLine).redirectErrorStream(true).start();
    BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();
    Thread reader = new Thread(() -> relay(started, lines), "ip-output");
    reader.setDaemon(true);
    reader.start();
    process = started;
    output = lines;
    linesWritten = 0;
    return started;
  }

  private static void relay(Process process, BlockingQueue<Optional<String>> lines) {
    try (BufferedReader reader = process.inputReader(UTF_8)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        lines.add(Optional.of(line));
      }
    } catch (IOException e) {
      lines.add(Optional.of(String.valueOf(e.getMessage())));
    }
    lines.add(Optional.empty());
  }
}
