package io.altpath.daemon.support.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.altpath.daemon.support.log.Log;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hears the kernel's notifications, through {@code ip monitor}. For one thread. */
public final class IpMonitor implements AutoCloseable {
  private static final long RESTART_NS = TimeUnit.SECONDS.toNanos(1);
  private static final int MAX_LINES_AT_ONCE = 4096;

  /**
   * How long deletions of routes wait for the rest of their batch, which may change their meaning.
   */
  private static final long DELETION_NS = TimeUnit.MILLISECONDS.toNanos(1);

  private final List<String> commandLine =
      new ArrayList<>(List.of("ip", "-oneline", "-Numeric", "monitor", "label"));
  private final Consumer<List<String>> listener;
  private volatile @Nullable Process monitor;
  private long nextStartNs = System.nanoTime();

  /**
   * Prepares to monitor some kinds of object, such as "link".
   *
   * @param listener gets the lines that came together, on a thread of the monitor's own, and no
   *     lines when the monitor has ended
   */
  public IpMonitor(List<String> objects, Consumer<List<String>> listener) {
    this.commandLine.addAll(objects);
    this.listener = listener;
  }

  /** Starts the monitor if it is not running, at most once a second. */
  public void keepRunning() {
    if (isRunning() || System.nanoTime() - nextStartNs < 0) {
      return;
    }
    nextStartNs = System.nanoTime() + RESTART_NS;
    try {
      Process started = new ProcessBuilder(commandLine).redirectErrorStream(true).start();
      monitor = started;
      Thread reader = new Thread(() -> relay(started), "ip-monitor");
      reader.setDaemon(true);
      reader.start();
    } catch (IOException e) {
      monitor = null;
    }
  }

  /** Any thread may ask. */
  public boolean isRunning() {
    Process process = monitor;
    return process != null && process.isAlive();
  }

  @Override
  public void close() {
    Process process = monitor;
    monitor = null;
    if (process != null) {
      process.destroy();
    }
  }

  private void relay(Process process) {
    try (BufferedReader reader = process.inputReader(UTF_8)) {
      for (List<String> lines = read(reader); !lines.isEmpty(); lines = read(reader)) {
        listener.accept(lines);
      }
    } catch (IOException e) {
      if (process.equals(monitor)) {
        Log.warn("ip monitor: " + e.getMessage());
      }
    } finally {
      process.destroy();
    }
    listener.accept(List.of());
  }

  private static List<String> read(BufferedReader reader) throws IOException {
    List<String> lines = new ArrayList<>();
    boolean waits = true;
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      lines.add(line);
      waits &= line.startsWith("[ROUTE]Deleted");
      if (waits && !reader.ready()) {
        LockSupport.parkNanos(DELETION_NS);
        waits = false;
      }
      if (!reader.ready() || lines.size() == MAX_LINES_AT_ONCE) {
        break;
      }
    }
    return lines;
  }
}
