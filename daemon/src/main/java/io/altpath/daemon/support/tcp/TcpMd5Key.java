package io.altpath.daemon.support.tcp;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The secret that signs a TCP session's segments (RFC 2385). It is never shown. */
public final class TcpMd5Key {
  /** Linux's TCP_MD5SIG_MAXKEYLEN. */
  private static final int MAX_BYTES = 80;

  private final byte[] bytes;

  private TcpMd5Key(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Reads a file of one line. The line's end and blank lines are no part of the key. */
  public static TcpMd5Key read(Path file) {
    List<String> lines = TextFile.of(file).text().lines().filter(each -> !each.isBlank()).toList();
    String line = lines.size() == 1 ? lines.get(0) : "";
    byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
    if (bytes.length == 0 || bytes.length > MAX_BYTES) {
      throw new BadInputException(file + ": a key is one line of 1 to " + MAX_BYTES + " bytes");
    }
    // It cannot be seen, and a wrong key shows only as a peer that does not answer.
    if (!line.equals(line.strip())) {
      throw new BadInputException(file + ": the key begins or ends with a space; remove that");
    }
    return new TcpMd5Key(bytes);
  }

  byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TcpMd5Key key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return "(secret)";
  }
}
