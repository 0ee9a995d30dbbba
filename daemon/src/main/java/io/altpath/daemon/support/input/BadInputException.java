package io.altpath.daemon.support.input;

import java.util.List;
import java.util.function.Consumer;

/**
 * Refuses a file, flag, setting or request. The message is all that the user sees, so it names the
 * place, the value and the cause.
 */
public class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Acts on each item of a list, and puts a place such as "links[3]" before a refusal. */
  public static <T> void forEach(String field, List<T> items, Consumer<T> action) {
    for (int i = 0; i < items.size(); i++) {
      try {
        action.accept(items.get(i));
      } catch (BadInputException e) {
        throw e.at(field + "[" + i + "]");
      }
    }
  }

  /** Returns the same refusal with an enclosing place, such as a file name, put before it. */
  public BadInputException at(String place) {
    return new BadInputException(place + ": " + getMessage(), this);
  }
}
