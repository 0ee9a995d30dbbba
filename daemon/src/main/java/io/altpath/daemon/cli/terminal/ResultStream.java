package io.altpath.daemon.cli.terminal;

import java.io.IOException;
import java.io.OutputStream;

/** Standard output that stops the command when a write fails, which a PrintWriter would hide. */
public final class ResultStream extends OutputStream {
  private final OutputStream target;

  public ResultStream(OutputStream target) {
    this.target = target;
  }

  @Override
  public void write(int oneByte) {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      target.write(bytes, offset, length);
    } catch (IOException e) {
      throw new Failure(e);
    }
  }

  /** A write that failed. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Failure(IOException cause) {
      super("cannot write the results: " + cause.getMessage(), cause);
    }

    /** Whether the reader has left, as head does. */
    public boolean isClosedPipe() {
      return String.valueOf(getMessage()).contains("Broken pipe");
    }
  }
}
