package io.altpath.daemon.cli.terminal;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** One line on standard error that is rewritten as work goes on, if that is a terminal. */
public final class ProgressLine implements AutoCloseable {
  private static final long INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean visible = isTerminal();
  private long shownNs = System.nanoTime();

  public ProgressLine(Output output) {
    err = output.command.commandLine().getErr();
  }

  /** Shows a line, unless the last one is too fresh to have been read. */
  public void show(Supplier<String> line) {
    if (visible && System.nanoTime() - shownNs > INTERVAL_NS) {
      shownNs = System.nanoTime();
      err.append(ERASE_LINE).append(line.get()).flush();
    }
  }

  @Override
  public void close() {
    if (visible) {
      err.append(ERASE_LINE).flush();
    }
  }

  /** {@link System#console} asks about standard output, which a plan is usually sent from. */
  private static boolean isTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return false;
    }
  }
}
