package io.altpath.daemon.api.client;

/** The daemon is unreachable, is overloaded or denies access. The message says which. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
