package io.altpath.daemon.support.input;

import java.io.IOException;
import java.io.Reader;

/**
 * Decoded text with no byte-order mark, and "\n" for every kind of line end. A parser must call
 * {@link #nextEntry} for each row or item, so that no single one can fill the heap.
 */
public final class TextReader extends Reader {
  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char DOS_END_OF_FILE = 0x1a;

  private final Reader decoded;
  private int line = 1;
  private int entryLine = 1;
  private int entryChars;
  private boolean afterReturn;
  private boolean atLineStart = true;

  TextReader(Reader decoded) {
    this.decoded = decoded;
  }

  /** Says that what was read so far is no longer held as part of one entry. */
  public void nextEntry() {
    entryChars = 0;
    entryLine = line;
  }

  /** Passes over whole lines at the start of the text. */
  public void skipLines(int count) throws IOException {
    while (line <= count && read() >= 0) {
      nextEntry();
    }
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int kept = 0;
    while (kept == 0 && length > 0) {
      int count = decoded.read(buffer, offset, length);
      if (count < 0) {
        return count;
      }
      for (int i = offset; i < offset + count; i++) {
        if (keeps(buffer[i])) {
          buffer[offset + kept++] = buffer[i] == '\r' ? '\n' : buffer[i];
        }
      }
    }
    entryChars += kept;
    if (entryChars > InputLimits.ENTRY_CHARS) {
      throw new BadInputException(
          "near line " + entryLine + ": an entry is too long or never closed: the limit is 1 MB");
    }
    return kept;
  }

  private boolean keeps(char c) {
    if (c == 0) {
      throw new BadInputException("line " + line + ": a NUL byte: this is not a text file");
    }
    boolean endsReturn = c == '\n' && afterReturn;
    afterReturn = c == '\r';
    if (endsReturn || (atLineStart && (c == BYTE_ORDER_MARK || c == DOS_END_OF_FILE))) {
      return false;
    }
    atLineStart = c == '\n' || c == '\r';
    line += atLineStart ? 1 : 0;
    return true;
  }

  @Override
  public void close() throws IOException {
    decoded.close();
  }
}
