package io.altpath.daemon.support.net;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import java.util.Locale;

/** Differentiated services code points (RFC 2474). */
public final class Dscp {
  public static final int MAX = 63;

  private static final int EXPEDITED_FORWARDING = 46;

  private Dscp() {}

  /** Parses a number, or a standard name such as "EF", "AF41" or "CS1". */
  public static int parse(String text) {
    String name = text.toUpperCase(Locale.ROOT);
    if (name.matches("[0-9]{1,2}") && Integer.parseInt(name) <= MAX) {
      return Integer.parseInt(name);
    } else if (name.matches("CS[0-7]")) {
      return 8 * (name.charAt(2) - '0');
    } else if (name.matches("AF[1-4][1-3]")) {
      return 8 * (name.charAt(2) - '0') + 2 * (name.charAt(3) - '0');
    } else if (name.equals("EF")) {
      return EXPEDITED_FORWARDING;
    }
    throw new BadInputException(
        SafeText.quote(text)
            + " is not a code point: use 0 to 63, EF, AF11 to AF43, or CS0 to CS7");
  }
}
