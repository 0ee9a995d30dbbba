package io.altpath.daemon.linkstate.journal;

import java.io.IOException;

/** Says what is wrong with a state file, in words that follow its name. */
final class UnusableException extends IOException {
  private static final long serialVersionUID = 1L;

  UnusableException(String message) {
    super(message);
  }

  static UnusableException corrupt(long offset, String cause) {
    return new UnusableException("is corrupt at byte " + offset + ": " + cause);
  }
}
