package io.altpath.topology;

import com.google.common.net.InetAddresses;
import io.altpath.input.BadInputException;
import io.altpath.input.SafeText;
import java.util.List;

/** Validates the addresses and segments that may end up in a command to the kernel. */
final class Interfaces {
  private static final int FIRST_LABEL = 16;
  private static final int LAST_LABEL = (1 << 20) - 1;

  private Interfaces() {}

  static void requireAddresses(String field, List<String> addresses) {
    for (String address : addresses) {
      if (!isAddress(address)) {
        throw new BadInputException(
            field + ": " + SafeText.quote(address) + " is not an IP address");
      }
    }
  }

  static void requireSid(String field, String sid) {
    if (!sid.isEmpty() && !(isAddress(sid) && sid.contains(":"))) {
      throw new BadInputException(field + ": " + SafeText.quote(sid) + " is not an IPv6 address");
    }
  }

  static void requireLabel(String field, int label) {
    if (label < FIRST_LABEL || label > LAST_LABEL) {
      throw new BadInputException(
          "%s must be from %s to %s, not %s"
              .formatted(field, FIRST_LABEL, LAST_LABEL, Integer.toUnsignedString(label)));
    }
  }

  /** Guava alone would also accept a zone, and digits of any script. */
  private static boolean isAddress(String text) {
    return text.matches("[\\p{XDigit}.:]+") && InetAddresses.isInetAddress(text);
  }
}
