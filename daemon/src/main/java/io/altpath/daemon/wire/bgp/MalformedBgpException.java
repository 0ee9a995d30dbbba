package io.altpath.daemon.wire.bgp;

/** A part of a message that cannot be read. Who catches it knows how much is lost with it. */
final class MalformedBgpException extends Exception {
  private static final long serialVersionUID = 1;

  MalformedBgpException(String message) {
    super(message, null, false, false);
  }
}
