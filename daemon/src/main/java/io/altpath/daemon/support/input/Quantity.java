package io.altpath.daemon.support.input;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A measure with a unit as engineers type it: 10G, 2.5 Gbps, 500us. Never negative. */
public enum Quantity {
  /** In Mb/s. */
  BANDWIDTH("bandwidth", "100 (Mb/s), 500k, 10G or 2.5 Gbps", "Mb/s"),
  /** In ms. */
  DELAY("delay", "20 (ms), 500us or 1.5s", "ms"),
  /** In km. */
  DISTANCE("distance", "120 (km), 800m or 75 mi", "km");

  /** The largest value of each, in its own unit. */
  public static final double MAX = 1e9;

  private static final Pattern NUMBER_AND_UNIT =
      Pattern.compile("([+-]?[\\d.,](?:[\\d.,'’_\\h]*\\d)?(?:[eE][+-]?\\d+)?)\\h*(\\D*)");
  private static final Pattern BITS =
      Pattern.compile(
          "(?i)([kmgt]?)(b|bps|b/s|b/sec|bits?(/s|/sec|ps|psec|persec)?|(?<=g)(b|ig)?e|)");
  private static final Pattern BYTES = Pattern.compile("[kKmMgGtT]?B(ps|/s|/sec|ytes?(/s)?)?");
  private static final Pattern TIME =
      Pattern.compile("(?i)([nuµμm]?|milli|micro|nano)s(ec(ond)?s?)?|(m|mins?|h|d)");

  private final String noun;
  private final String examples;
  private final String unit;

  Quantity(String noun, String examples, String unit) {
    this.noun = noun;
    this.examples = examples;
    this.unit = unit;
  }

  /** Reads a flag or setting. A bare number is in this quantity's own unit. */
  public double parse(String text) {
    return parse(text, "", DecimalMark.POINT_OR_UNKNOWN);
  }

  /**
   * Reads a value for which a bare number is in {@code bareUnit}, or in our own if that is empty.
   */
  public double parse(String text, String bareUnit, DecimalMark mark) {
    Double lineRate = this == BANDWIDTH ? LineRates.mbps(text.strip()) : null;
    return require(SafeText.quote(text), lineRate != null ? lineRate : read(text, bareUnit, mark));
  }

  /** Reads a number and its unit, whatever its size. */
  private double read(String text, String bareUnit, DecimalMark mark) {
    Matcher parts = NUMBER_AND_UNIT.matcher(text.strip());
    if (!parts.matches()) {
      throw invalid(text);
    }
    String given = parts.group(2).isEmpty() ? bareUnit : parts.group(2);
    if (this == BANDWIDTH && BYTES.matcher(given).matches()) {
      throw new BadInputException(
          SafeText.quote(text) + " could be bytes or bits: write bits, as in 10G or 80 Mb/s");
    }
    double scale = given.isEmpty() ? 1 : scale(given);
    if (Double.isNaN(scale)) {
      throw invalid(text);
    }
    return mark.parse(parts.group(1)).multiply(BigDecimal.valueOf(scale)).doubleValue();
  }

  /** Reads a length of time, such as 250ms, 10s, 5m or 1h. A bare number is in seconds. */
  public static Duration duration(String text) {
    return duration(text, MAX, "11 days, such as 250ms, 10s or 1h");
  }

  /** Likewise for how long a lease or a drain lasts, which may be {@link #MAX} seconds. */
  public static Duration term(String text) {
    return duration(text, 1000 * MAX, "31 years, such as 10m, 2h or 30d");
  }

  private static Duration duration(String text, double maxMs, String limit) {
    try {
      double ms = DELAY.read(text, "s", DecimalMark.POINT_OR_UNKNOWN);
      return Duration.ofNanos(Math.round(requireWithin(text, ms, 0, maxMs) * 1e6));
    } catch (BadInputException e) {
      throw new BadInputException(SafeText.quote(text) + " is not a duration of up to " + limit, e);
    }
  }

  /** Returns a value, in this quantity's own unit, if it is finite and within range. */
  public double require(String field, double value) {
    if (!(value >= 0 && value <= MAX)) {
      throw new BadInputException(
          field + " must be from 0 to " + format(MAX) + " " + unit + ", not " + format(value));
    }
    return value + 0.0;
  }

  /** Returns a number with no unit if it is within a range. */
  public static double requireWithin(String field, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInputException(
          field + " must be from " + format(min) + " to " + format(max) + ", not " + format(value));
    }
    return value + 0.0;
  }

  /** Writes a number with no needless zeros, and with an exponent only if it is extreme. */
  public static String format(double value) {
    boolean extreme = !(Math.abs(value) < 1e16) || (value != 0 && Math.abs(value) < 1e-12);
    return extreme
        ? Double.toString(value)
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** Whether text is one of this quantity's units. */
  public boolean hasUnit(String text) {
    return !text.isEmpty() && !Double.isNaN(scale(text));
  }

  /** Returns the quantity that has a unit, or null. Alone, "m" is a metre and "M" is 1 Mb/s. */
  public static @Nullable Quantity ofUnit(String text) {
    for (Quantity each : text.equals("m") ? List.of(DISTANCE) : List.of(values())) {
      if (each.hasUnit(text)) {
        return each;
      }
    }
    return null;
  }

  /** Whether text is a number, with or without a word after it. */
  public static boolean isNumber(String text) {
    return text.length() <= DecimalMark.MAX_CHARS && !numberIn(text).isEmpty();
  }

  String noun() {
    return noun;
  }

  /** Returns the number in a text that is a number with or without a unit, or else nothing. */
  static String numberIn(String text) {
    Matcher parts = NUMBER_AND_UNIT.matcher(text);
    return parts.matches() ? parts.group(1) : "";
  }

  private double scale(String given) {
    String lower = given.toLowerCase(Locale.ROOT);
    return switch (this) {
      case BANDWIDTH -> megabits(lower);
      case DELAY -> milliseconds(lower);
      case DISTANCE -> kilometres(lower);
    };
  }

  private static double megabits(String given) {
    Matcher bits = BITS.matcher(given);
    return switch (bits.matches() ? bits.group(1) : "?") {
      case "" -> 1e-6;
      case "k" -> 1e-3;
      case "m" -> 1;
      case "g" -> 1e3;
      case "t" -> 1e6;
      default -> Double.NaN;
    };
  }

  private static double milliseconds(String given) {
    Matcher time = TIME.matcher(given);
    if (!time.matches()) {
      return Double.NaN;
    }
    if (time.group(1) == null) {
      return given.equals("d") ? 86_400_000 : given.equals("h") ? 3_600_000 : 60_000;
    }
    return switch (time.group(1)) {
      case "" -> 1e3;
      case "m", "milli" -> 1;
      case "n", "nano" -> 1e-6;
      default -> 1e-3;
    };
  }

  private static double kilometres(String given) {
    return switch (given.replace("meter", "metre")) {
      case "km", "kms", "kilometre", "kilometres" -> 1;
      case "m", "metre", "metres" -> 1e-3;
      case "cm", "centimetre", "centimetres" -> 1e-5;
      case "mi", "mile", "miles" -> 1.609344;
      case "ft", "foot", "feet" -> 0.0003048;
      case "in", "inch", "inches" -> 0.0000254;
      default -> Double.NaN;
    };
  }

  private BadInputException invalid(String text) {
    return new BadInputException(
        SafeText.quote(text) + " is not a " + noun + ", such as " + examples);
  }
}
