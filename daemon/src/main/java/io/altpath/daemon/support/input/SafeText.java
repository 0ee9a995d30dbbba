package io.altpath.daemon.support.input;

import java.util.Collection;

/** Escapes users' text, so that it cannot control a terminal or forge a line in a log. */
public final class SafeText {
  private static final int MAX_QUOTED = 80;

  private static final int MAX_LISTED = 12;

  private SafeText() {}

  /** Spells out control characters, line breaks and direction overrides. Safe to repeat. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> safe.append("\\n");
        case '\r' -> safe.append("\\r");
        case '\t' -> safe.append("\\t");
        default -> safe.append(isControl(c) ? String.format("\\u%04x", (int) c) : c);
      }
    }
    return safe.toString();
  }

  /** Escapes a value for a message, shortens it if long, and puts it in quotes. */
  public static String quote(String text) {
    if (text.codePointCount(0, text.length()) > MAX_QUOTED) {
      return '"' + escape(text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED))) + "...\"";
    }
    return '"' + escape(text) + '"';
  }

  /** Quotes the first few of some values, between commas. */
  public static String list(Collection<String> values) {
    String first =
        String.join(", ", values.stream().limit(MAX_LISTED).map(SafeText::quote).toList());
    return values.size() > MAX_LISTED
        ? first + " and " + (values.size() - MAX_LISTED) + " more"
        : first;
  }

  /** Whether a character controls how text is shown, rather than being part of it. */
  public static boolean isControl(char c) {
    boolean breaksOrOverrides = c >= 0x2028 && c <= 0x202e;
    boolean isolates = c >= 0x2066 && c <= 0x2069;
    return Character.isISOControl(c) || breaksOrOverrides || isolates;
  }
}
