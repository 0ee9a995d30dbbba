package io.altpath.daemon.wire.pcep;

/** The types in a PCEP common header. */
final class MessageType {
  static final int OPEN = 1;
  static final int KEEPALIVE = 2;
  static final int REQUEST = 3;
  static final int REPLY = 4;
  static final int NOTIFICATION = 5;
  static final int ERROR = 6;
  static final int CLOSE = 7;
  static final int REPORT = 10;
  static final int UPDATE = 11;

  private MessageType() {}
}
