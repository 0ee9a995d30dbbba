package io.altpath.cli;

/** The exit statuses. Those above 3 follow sysexits.h and the shell. */
final class Exit {
  static final int DONE = 0;
  static final int NO_PATH = 1;
  static final int BAD_INPUT = 2;
  static final int UNAVAILABLE = 3;
  static final int FAULT = 70;
  static final int CANNOT_WRITE = 74;
  static final int CLOSED_PIPE = 141;

  private Exit() {}
}
