package io.altpath.daemon.cli.terminal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes figures for a terminal, and measures text on it. */
public final class TerminalText {
  private static final MathContext SIGNIFICANT = new MathContext(5);

  private TerminalText() {}

  /** Rounds to five significant digits but never within the whole part, and uses no exponent. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal rounded =
        Math.abs(value) < 1e5 ? exact.round(SIGNIFICANT) : exact.setScale(0, RoundingMode.HALF_UP);
    return rounded.stripTrailingZeros().toPlainString();
  }

  /** Writes "1 link" or "2 links". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns how many cells of a terminal the text fills. */
  static int width(String text) {
    return text.codePoints().map(TerminalText::cells).sum();
  }

  private static int cells(int c) {
    if (c < 0x300) {
      return 1;
    }
    if (Character.getType(c) == Character.NON_SPACING_MARK) {
      return 0;
    }
    boolean wide =
        (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300; // CJK, emoji
    return wide ? 2 : 1;
  }
}
