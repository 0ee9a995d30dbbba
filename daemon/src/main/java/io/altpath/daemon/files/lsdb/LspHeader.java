package io.altpath.daemon.files.lsdb;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code show isis database}, which also heads each LSP of the detailed listing.
 *
 * @param instance the tag of its {@code router isis}
 * @param system a system id, or a host name that may have been cut short
 * @param own whether it is this router's
 * @param version its sequence number and checksum
 */
record LspHeader(
    String instance,
    int level,
    String system,
    int pseudonode,
    int fragment,
    boolean own,
    String version,
    boolean purged,
    boolean attached,
    boolean overloaded) {
  private static final Pattern ROW =
      Pattern.compile(
          "(\\S.*)\\.(\\p{XDigit}{2})-(\\p{XDigit}{2}) +(\\*)? *\\d+ +(0x\\p{XDigit}+ +0x\\p{XDigit}+)"
              + " +(\\(\\d+\\)|\\d+) +(\\d)/\\d/(\\d) *");

  /** Returns null if the line is no such row. */
  static @Nullable LspHeader parse(String instance, int level, String line) {
    Matcher row = ROW.matcher(line);
    if (!row.matches()) {
      return null;
    }
    return new LspHeader(
        instance,
        level,
        row.group(1),
        Integer.parseInt(row.group(2), 16),
        Integer.parseInt(row.group(3), 16),
        row.group(4) != null,
        row.group(5),
        row.group(6).startsWith("("),
        !row.group(7).equals("0"),
        !row.group(8).equals("0"));
  }

  /** Whether both rows are of one LSP, as far as their text can tell. */
  boolean hasIdOf(LspHeader other) {
    return isInLevelOf(other)
        && system.equals(other.system)
        && pseudonode == other.pseudonode
        && fragment == other.fragment;
  }

  boolean isInLevelOf(LspHeader other) {
    return level == other.level && instance.equals(other.instance);
  }

  /** Its place among the LSPs of its system. */
  int ordinal() {
    return pseudonode << Byte.SIZE | fragment;
  }
}
