package io.altpath.daemon.support.input;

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

  /** Returns the same refusal with an enclosing place, such as a file name, put before it. */
  public BadInputException at(String place) {
    return new BadInputException(place + ": " + getMessage(), this);
  }
}
