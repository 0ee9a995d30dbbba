package io.altpath.daemon.support.input;

import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** The most input that is accepted. */
public final class InputLimits {
  public static final int NODES = 100_000;
  public static final int LINKS = 1_000_000;
  public static final int PRECOMPUTED_ROUTES = 1_000_000;
  public static final int ID_BYTES = 256;
  public static final long FILE_BYTES = 256L << 20;
  public static final int NESTING = 64;

  /** The characters of one row, node or link in a file. */
  public static final int ENTRY_CHARS = 1 << 20;

  private InputLimits() {}

  /** Refuses a count of things, such as "links", that is past its limit. */
  public static void requireAtMost(long count, long limit, String things) {
    if (count > limit) {
      throw new BadInputException(
          String.format(Locale.ROOT, "too many %s: the limit is %,d", things, limit));
    }
  }

  /** Refuses lists or elements that are nested to a depth past the limit. */
  public static void requireDepth(int depth) {
    if (depth > NESTING) {
      throw new BadInputException("nested too deeply: the limit is " + NESTING + " levels");
    }
  }

  /** Refuses an empty or overlong id, naming the field that holds it. */
  public static void requireId(String field, String id) {
    if (id.isEmpty()) {
      throw new BadInputException(field + " is missing");
    }
    if (!fitsId(id)) {
      throw new BadInputException(
          field + " " + SafeText.quote(id) + " is too long: the limit is " + ID_BYTES + " bytes");
    }
  }

  /** Whether text is short enough for an id. */
  public static boolean fitsId(String id) {
    return id.length() <= ID_BYTES / 3 || id.getBytes(StandardCharsets.UTF_8).length <= ID_BYTES;
  }
}
