package io.altpath.answers;

import io.altpath.input.BadInputException;
import io.altpath.input.SafeText;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The schema's words for the solver's constants: INVERSE_BANDWIDTH is "inverse-bandwidth". */
public final class Words {
  private Words() {}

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
    String words = Arrays.stream(choices).map(Words::of).collect(Collectors.joining(", "));
    throw new BadInputException(field + ": " + SafeText.quote(word) + " is not one of " + words);
  }
}
