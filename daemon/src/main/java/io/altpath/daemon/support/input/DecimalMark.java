package io.altpath.daemon.support.input;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** What is known of how a text writes numbers, which decides what "1,500" and "1.500" mean. */
public enum DecimalMark {
  /** A point is decimal, and a comma may group thousands. */
  POINT,
  /** A comma is decimal, and a point may group thousands. */
  COMMA,
  /** A point is decimal, but a comma could be either. This is how flags are read. */
  POINT_OR_UNKNOWN,
  /** Either mark could be either. */
  UNKNOWN;

  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.,'’_\\h])\\d{3}(\\1\\d{3})*((?!\\1)[.,]\\d+)?");
  static final int MAX_CHARS = 100;

  /** Reads a number with an optional sign, thousands separators and exponent. */
  public BigDecimal parse(String text) {
    if (text.length() <= MAX_CHARS) {
      if (isDigits(text)) {
        return new BigDecimal(text);
      }
      if (AMBIGUOUS.matcher(text).matches() && groupsThousands(text)) {
        return new BigDecimal(text.replaceAll("[.,]", ""));
      }
      if (PLAIN.matcher(text).matches()) {
        return new BigDecimal(text.replace(',', '.'));
      }
      var grouped = GROUPED.matcher(text);
      if (grouped.matches()) {
        return new BigDecimal(text.replace(grouped.group(1), "").replace(',', '.'));
      }
    }
    throw new BadInputException(SafeText.quote(text) + " is not a number");
  }

  /** Most cells are so, and need no pattern. */
  static boolean isDigits(String text) {
    return !text.isEmpty() && DIGIT.matchesAllOf(text);
  }

  /** Whether a number's meaning depends on the decimal mark. */
  static boolean isAmbiguous(String text) {
    return AMBIGUOUS.matcher(text).matches();
  }

  /** Returns the decimal mark that a number proves, or {@link #UNKNOWN}. */
  static DecimalMark provenBy(String text) {
    if (text.length() > MAX_CHARS || AMBIGUOUS.matcher(text).matches()) {
      return UNKNOWN;
    }
    var grouped = GROUPED.matcher(text);
    String decimals = PLAIN.matcher(text).matches() ? text : null;
    if (decimals == null && grouped.matches()) {
      decimals = grouped.group(3);
    }
    if (decimals == null) {
      return UNKNOWN;
    }
    return decimals.contains(",") ? COMMA : decimals.contains(".") ? POINT : UNKNOWN;
  }

  private boolean groupsThousands(String text) {
    boolean comma = text.contains(",");
    if (this == UNKNOWN || (this == POINT_OR_UNKNOWN && comma)) {
      throw new BadInputException(
          String.format(
              "%s is ambiguous: write %s for thousands, or %s0 for a decimal",
              SafeText.quote(text), text.replaceAll("[.,]", ""), text));
    }
    return comma != (this == COMMA);
  }
}
