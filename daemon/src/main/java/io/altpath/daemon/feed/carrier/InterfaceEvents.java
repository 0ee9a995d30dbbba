package io.altpath.daemon.feed.carrier;

import io.altpath.daemon.support.log.Log;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hears from the kernel that some interface has changed, through {@code ip monitor}. What it prints
 * is only a signal, and is never parsed. For one thread.
 */
final class InterfaceEvents implements AutoCloseable {
  private static final long RESTART_NS = TimeUnit.SECONDS.toNanos(1);

  private final Runnable listener;
  private volatile @Nullable Process monitor;
  private long nextStartNs = System.nanoTime();

  /** Calls the listener from a thread of its own. */
  InterfaceEvents(Runnable listener) {
    this.listener = listener;
  }

  /** Starts the monitor if it is not running, at most once a second. */
  void keepRunning() {
    if (isRunning() || System.nanoTime() - nextStartNs < 0) {
      return;
    }
    nextStartNs = System.nanoTime() + RESTART_NS;
    try {
      Process started =
          new ProcessBuilder("ip", "-oneline", "monitor", "link", "address")
              .redirectErrorStream(true)
              .start();
      monitor = started;
      Thread reader = new Thread(() -> relay(started), "link-events");
      reader.setDaemon(true);
      reader.start();
    } catch (IOException e) {
      monitor = null;
    }
  }

  /** Any thread may ask. */
  boolean isRunning() {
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
    byte[] unread = new byte[8192];
    try (InputStream events = process.getInputStream()) {
      while (events.read(unread) >= 0) {
        listener.run();
      }
    } catch (IOException e) {
      if (process.equals(monitor)) {
        Log.warn("ip monitor: " + e.getMessage());
      }
    }
    listener.run();
  }
}
