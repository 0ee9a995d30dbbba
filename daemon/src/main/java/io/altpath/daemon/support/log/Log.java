package io.altpath.daemon.support.log;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's log, on standard error. Any thread may write, and a message may quote users' text as
 * it came. It bypasses the JDK's logging, which falls silent as soon as the JVM starts to shut
 * down.
 */
public final class Log {
  private static final boolean TO_JOURNAL =
      isJournalStream(System.getenv("JOURNAL_STREAM"), Path.of("/proc/self/fd/2"));

  private Log() {}

  public static void info(String message) {
    write(Severity.INFO, message, null);
  }

  public static void warn(String message) {
    write(Severity.WARNING, message, null);
  }

  public static void error(String message) {
    write(Severity.ERROR, message, null);
  }

  /** Reports a fault of the program, with its stack trace. */
  public static void error(String message, Throwable fault) {
    write(Severity.ERROR, message, fault);
  }

  /** Brings the warnings of gRPC and Netty into this log, and drops their other messages. */
  public static void captureLibraryLogs() {
    LogManager.getLogManager().reset();
    Logger root = Logger.getLogger("");
    root.setLevel(Level.WARNING);
    root.addHandler(new LibraryHandler());
  }

  /**
   * Whether {@code JOURNAL_STREAM} gives the device and inode of a stream. A child inherits the
   * variable even if its output goes elsewhere; see systemd.exec(5).
   */
  static boolean isJournalStream(@Nullable String variable, Path stream) {
    if (variable == null) {
      return false;
    }
    try {
      Map<String, Object> file = Files.readAttributes(stream, "unix:dev,ino");
      return variable.equals(file.get("dev") + ":" + file.get("ino"));
    } catch (IOException closedOrNoProc) {
      return false;
    }
  }

  private static void write(Severity severity, String message, @Nullable Throwable fault) {
    String prefix =
        TO_JOURNAL ? LogFormat.journalPrefix(severity) : LogFormat.prefix(severity, Instant.now());
    System.err.writeBytes(LogFormat.of(prefix, message, fault).getBytes(StandardCharsets.UTF_8));
  }

  private static final class LibraryHandler extends Handler {
    @Override
    public void publish(LogRecord entry) {
      String message = new SimpleFormatter().formatMessage(entry);
      warn(entry.getThrown() == null ? message : message + ": " + entry.getThrown());
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
