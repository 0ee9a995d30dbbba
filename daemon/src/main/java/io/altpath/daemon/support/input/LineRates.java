package io.altpath.daemon.support.input;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bit rates of interfaces that go by a name: SDH, SONET, PDH and Ethernet. */
final class LineRates {
  private static final Pattern SYNCHRONOUS = Pattern.compile("(stm|oc|sts)[- ]?([1-9]\\d{0,3})c?");
  private static final Pattern ETHERNET =
      Pattern.compile("(\\d{1,4}(?:\\.5)?)(g?)base-?[a-z][\\w -]{0,20}");
  private static final long STS_1_KBPS = 51_840;

  private LineRates() {}

  /** Returns the rate of a name such as "STM-64", "OC-48c", "E1" or "10GBASE-LR", or null. */
  static @Nullable Double mbps(String text) {
    if (DecimalMark.isDigits(text)) {
      return null;
    }
    String name = text.toLowerCase(Locale.ROOT);
    Matcher level = SYNCHRONOUS.matcher(name);
    if (level.matches()) {
      int multiple = Integer.parseInt(level.group(2)) * (level.group(1).equals("stm") ? 3 : 1);
      return multiple * STS_1_KBPS / 1000.0;
    }
    Matcher ethernet = ETHERNET.matcher(name);
    if (ethernet.matches()) {
      return Double.parseDouble(ethernet.group(1)) * (ethernet.group(2).isEmpty() ? 1 : 1000);
    }
    return switch (name) {
      case "t1", "t-1", "ds1", "ds-1" -> 1.544;
      case "e1", "e-1" -> 2.048;
      case "e3", "e-3" -> 34.368;
      case "t3", "t-3", "ds3", "ds-3" -> 44.736;
      case "fe" -> 100.0;
      case "ge", "gbe", "gige" -> 1000.0;
      default -> null;
    };
  }
}
