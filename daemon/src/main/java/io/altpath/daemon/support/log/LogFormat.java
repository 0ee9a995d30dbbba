package io.altpath.daemon.support.log;

import io.altpath.daemon.support.input.SafeText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Lays out log lines, so that no text in a message can forge a line or drive a terminal. */
final class LogFormat {
  /** The journal splits a line of 48 KiB, and would read the rest as a line of its own. */
  private static final int MAX_CHARACTERS = 4000;

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private LogFormat() {}

  /** The journal adds the time itself, and reads the priority from the start of the line. */
  static String journalPrefix(Severity severity) {
    return "<" + severity.syslogPriority + ">";
  }

  static String prefix(Severity severity, Instant now) {
    return TIME.format(now) + " " + severity.name().toLowerCase(Locale.ROOT) + ": ";
  }

  static String of(String prefix, String message, @Nullable Throwable fault) {
    StringBuilder lines = new StringBuilder();
    append(lines, prefix, message);
    if (fault != null) {
      StringWriter trace = new StringWriter();
      fault.printStackTrace(new PrintWriter(trace));
      trace.toString().lines().forEach(line -> append(lines, prefix + "| ", line.strip()));
    }
    return lines.toString();
  }

  private static void append(StringBuilder lines, String prefix, String text) {
    boolean cut = text.length() > MAX_CHARACTERS;
    String shown = cut ? text.substring(0, MAX_CHARACTERS) + "..." : text;
    lines.append(prefix).append(SafeText.escape(shown)).append('\n');
  }
}
