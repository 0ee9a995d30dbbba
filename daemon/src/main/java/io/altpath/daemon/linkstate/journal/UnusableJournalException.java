package io.altpath.daemon.linkstate.journal;

import java.io.IOException;

/** Says what is wrong with a state file, in words that follow its name. */
final class UnusableJournalException extends IOException {
  private static final long serialVersionUID = 1L;

  UnusableJournalException(String message) {
    super(message);
  }

  static UnusableJournalException corrupt(long offset, String cause) {
    return new UnusableJournalException("is corrupt at byte " + offset + ": " + cause);
  }
}
