package io.altpath.daemon.cli.terminal;

/** The exit statuses. Those above 3 follow sysexits.h and the shell. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int NO_PATH = 1;
  public static final int BAD_INPUT = 2;
  public static final int UNAVAILABLE = 3;
  public static final int INTERNAL_ERROR = 70;
  public static final int CANNOT_WRITE = 74;
  public static final int CLOSED_PIPE = 141;

  private ExitStatus() {}
}
