package io.altpath.daemon.output.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import io.altpath.daemon.support.net.AddressFamily;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One long-lived {@code ip -batch}, which is twenty times quicker than a process for each command.
 * It starts when first needed, and again after it fails. For one thread.
 */
final class IpBatch implements IpCommands {
  /** Success prints nothing, so each command is followed by one that always prints a line. */
  private static final String MARKER_COMMAND = "link show dev lo";

  private static final String MARKER = "1: lo:";
  private static final String FAILURE = "Command failed ";
  private static final long TIMEOUT_SECONDS = 5;

  /** This many of the longest commands fit in a pipe, so writing them cannot block. */
  private static final int COMMANDS_PER_WRITE = 32;

  private final List<String> commandLine;
  private @Nullable Process process;

  /** The lines that the process prints, and then nothing, once it has ended. */
  private BlockingQueue<Optional<String>> output = new LinkedBlockingQueue<>();

  IpBatch(AddressFamily family) {
    this.commandLine = List.of("ip", family.flag, "-oneline", "-Numeric", "-force", "-batch", "-");
  }

  @Override
  public List<Result> run(List<String> commands) throws IOException {
    List<Result> replies = new ArrayList<>();
    try {
      for (List<String> part : Lists.partition(commands, COMMANDS_PER_WRITE)) {
        write(part);
        for (int i = 0; i < part.size(); i++) {
          replies.add(readReply());
        }
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    return replies;
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly();
      process = null;
    }
  }

  private void write(List<String> commands) throws IOException {
    Process running = process != null && process.isAlive() ? process : start();
    StringBuilder text = new StringBuilder();
    commands.forEach(command -> text.append(command).append('\n' + MARKER_COMMAND + '\n'));
    running.getOutputStream().write(text.toString().getBytes(UTF_8));
    running.getOutputStream().flush();
  }

  private Result readReply() throws IOException {
    List<String> lines = new ArrayList<>();
    boolean failed = false;
    for (String line = readLine(lines); !line.startsWith(MARKER); line = readLine(lines)) {
      if (line.startsWith(FAILURE)) {
        failed = true;
      } else {
        lines.add(line.strip());
      }
    }
    return new Result(failed, lines);
  }

  private String readLine(List<String> earlier) throws IOException {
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
    return line.orElseThrow(() -> new IOException("ip ended: " + String.join(" ", earlier)));
  }

  private Process start() throws IOException {
    Process started = new ProcessBuilder(commandLine).redirectErrorStream(true).start();
    BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();
    Thread reader = new Thread(() -> relay(started, lines), "ip-output");
    reader.setDaemon(true);
    reader.start();
    process = started;
    output = lines;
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
