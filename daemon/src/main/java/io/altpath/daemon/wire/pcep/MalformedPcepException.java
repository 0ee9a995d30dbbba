package io.altpath.daemon.wire.pcep;

/** Refuses bytes that are no PCEP message. Nothing after them can be trusted. */
public final class MalformedPcepException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MalformedPcepException(String message) {
    super(message, null, false, false);
  }
}
