package io.altpath.daemon.files.frr;

import com.google.common.primitives.Doubles;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.net.FloatBandwidth;
import io.altpath.daemon.support.net.IpAddresses;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The values of one entry in FRR's JSON, by their innermost names. They are judged only when asked
 * for, so a bad one spoils that entry and not the rest of the dump.
 */
public final class JsonFields {
  public static final long MAX_UINT32 = 0xFFFF_FFFFL;
  private static final double MAX_BYTES_PER_SECOND = 1.25e14;

  private final Map<String, List<String>> values = new HashMap<>();

  private JsonFields() {}

  /** Reads the object in hand. */
  public static JsonFields read(JsonInput json) throws IOException {
    JsonFields fields = new JsonFields();
    json.fields(name -> fields.collect(name, json));
    return fields;
  }

  public Optional<String> text(String name) {
    return all(name).stream().findFirst();
  }

  Optional<String> address(String name) {
    return parsed(name, IpAddresses::canonical);
  }

  public Optional<Long> whole(String name, long most) {
    return parsed(name, text -> parseWhole(text, most));
  }

  /** Reads a whole number that may have a flag set in it, and leaves the flag out. */
  Optional<Long> whole(String name, long most, long flag) {
    return parsed(
        name,
        text -> {
          double value = parseNumber(text);
          boolean flagged = value >= flag && value <= flag + most;
          return flagged ? parseWhole(text, flag + most) - flag : parseWhole(text, most);
        });
  }

  List<Long> wholes(String name, long most) {
    return wholes(name, most, text -> true);
  }

  List<Long> wholes(String name, long most, Predicate<String> wanted) {
    return all(name).stream()
        .filter(wanted)
        .map(text -> parse(name, text, t -> parseWhole(t, most)))
        .toList();
  }

  /** Reads a bandwidth, which FRR gives in bytes a second. */
  Optional<Double> mbps(String name) {
    return parsed(name, JsonFields::parseMbps);
  }

  private List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  private <T> Optional<T> parsed(String name, Function<String, T> parser) {
    return text(name).map(text -> parse(name, text, parser));
  }

  private void collect(String name, JsonInput json) throws IOException {
    if (json.isScalar()) {
      values.computeIfAbsent(name, key -> new ArrayList<>(1)).add(json.scalar());
    } else if (json.isArray()) {
      json.elements(() -> collect(name, json));
    } else {
      json.fields(inner -> collect(inner, json));
    }
  }

  private static <T> T parse(String name, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw e.at(name);
    }
  }

  private static double parseNumber(String text) {
    Double value = Doubles.tryParse(text);
    if (value == null || value.isNaN()) {
      throw new BadInputException(SafeText.quote(text) + " is not a number");
    }
    return value;
  }

  public static long parseWhole(String text, long most) {
    double value = parseNumber(text);
    if (value < 0 || value > most || value != Math.rint(value)) {
      throw new BadInputException(
          "must be a whole number from 0 to " + most + ", not " + SafeText.quote(text));
    }
    return (long) value;
  }

  private static double parseMbps(String text) {
    double bytes = parseNumber(text);
    if (bytes < 0 || bytes > MAX_BYTES_PER_SECOND) {
      throw new BadInputException(
          "must be from 0 to 1.25e14 bytes a second, not " + SafeText.quote(text));
    }
    return FloatBandwidth.mbps(bytes);
  }
}
