package io.altpath.daemon.support.agent;

/** Turns away a sound request for which there is no room. The message names the limit. */
public final class OverloadException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public OverloadException(String message) {
    super(message, null, false, false);
  }
}
