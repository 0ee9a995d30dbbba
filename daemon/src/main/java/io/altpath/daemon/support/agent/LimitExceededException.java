package io.altpath.daemon.support.agent;

/** Turns away a sound request for which there is no room. The message names the limit. */
public final class LimitExceededException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LimitExceededException(String message) {
    super(message, null, false, false);
  }
}
