package io.altpath.daemon.schema;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** How flags, settings and messages spell values: INVERSE_BANDWIDTH is "inverse-bandwidth". */
public final class EnumWords {
  private EnumWords() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Returns the constant that a word names.
   *
   * @throws BadInputException naming the field and the choices
   */
  public static <E extends Enum<E>> E parse(String field, String word, E[] choices) {
    for (E choice : choices) {
      if (of(choice).equals(word)) {
        return choice;
      }
    }
    String words = Arrays.stream(choices).map(EnumWords::of).collect(Collectors.joining(", "));
    throw new BadInputException(field + ": " + SafeText.quote(word) + " is not one of " + words);
  }

  /** Reads a count, metric or SRLG of 32 bits. */
  public static int unsigned(String text) {
    try {
      return Integer.parseUnsignedInt(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          SafeText.quote(text) + " is not a whole number from 0 to 4294967295", e);
    }
  }

  /** Reads a number of hops, or "none". */
  public static int hopSlack(String text) {
    if (!text.matches("none|\\d{1,9}")) {
      throw new BadInputException(SafeText.quote(text) + " is neither a number of hops nor none");
    }
    return text.equals("none") ? ClassMessages.NO_HOP_SLACK : Integer.parseInt(text);
  }
}
